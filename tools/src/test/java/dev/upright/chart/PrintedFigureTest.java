package dev.upright.chart;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.upright.predict.Predictors;
import dev.upright.schedule.Schedulers;
import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class PrintedFigureTest {
  private static final ChartAxis TIME = ChartAxis.of("Time", "s");

  private static List<Element> elements(Chart chart, String tag) throws Exception {
    NodeList nodes =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(PrintedFigure.of(chart).getBytes(UTF_8)))
            .getElementsByTagName(tag);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }

  private static List<String> texts(Chart chart) throws Exception {
    return elements(chart, "text").stream().map(Element::getTextContent).toList();
  }

  @Test
  void aValueAndItsIntervalStandLevelWithTheirTicks() throws Exception {
    Chart chart =
        Chart.of("", TIME, ChartAxis.log("Angle", "rad"), new double[] {7})
            .scatter("a", new double[] {0.01})
            .within(new double[] {0.001}, new double[] {1});

    List<Element> paths = elements(chart, "path");
    double[] interval =
        paths.stream()
            .filter(path -> path.getAttribute("stroke").equals("#0072b2"))
            .map(path -> numbers(path.getAttribute("d")))
            .findFirst()
            .orElseThrow();
    double[] marker =
        numbers(
            paths.stream()
                .map(p -> p.getAttribute("transform"))
                .filter(t -> !t.isEmpty())
                .findFirst()
                .orElseThrow());
    assertThat(texts(chart)).contains("Time (s)", "Angle (rad)", "a");
    assertThat(interval[1]).isCloseTo(heightOf(chart, "0.001"), within(0.02));
    assertThat(marker[1]).isCloseTo(heightOf(chart, "0.01"), within(0.02));
    assertThat(interval[3]).isCloseTo(heightOf(chart, "1"), within(0.02));
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.replaceAll("[^\\d.]+", " ").strip().split(" "))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static double heightOf(Chart chart, String tick) throws Exception {
    return Double.parseDouble(
            elements(chart, "text").get(texts(chart).indexOf(tick)).getAttribute("y"))
        - 2.8;
  }

  static Stream<double[]> awkwardValues() {
    return Stream.of(
        new double[] {},
        new double[] {NaN, NaN},
        new double[] {0, 0},
        new double[] {-3, -3},
        new double[] {1, 1 + 1e-15},
        new double[] {1e9, 1e9 + 3},
        new double[] {Double.MIN_VALUE, 1e-310},
        new double[] {Double.MAX_VALUE, Double.MAX_VALUE},
        new double[] {-Double.MAX_VALUE, 1e-300, Double.MAX_VALUE, Double.POSITIVE_INFINITY});
  }

  @ParameterizedTest
  @MethodSource("awkwardValues")
  void anyValuesGiveAFigureWithTicksAndNoUndefinedPlace(double[] values) throws Exception {
    for (ChartAxis axis : List.of(TIME, ChartAxis.log("Time", "s"))) {
      Chart chart = Chart.of("", axis, axis, values).line("a", values);

      assertThat(PrintedFigure.of(chart)).doesNotContain("NaN", "Infinity");
      assertThat(texts(chart)).filteredOn(text -> text.matches("[−\\d.e]+")).hasSizeBetween(2, 18);
    }
  }

  @Test
  void namesStayTextAndAreWrappedToTheColumn() throws Exception {
    String name = "</text><script>&\"" + (char) 1 + "W".repeat(80);
    Chart chart =
        Chart.of(name, name, TIME, List.of(name)).bars(name, new double[] {1}).noted(name);

    assertThat(elements(chart, "script")).isEmpty();
    assertThat(String.join("", texts(chart))).contains("</text><script>&\"", "W".repeat(80));
    assertThat(texts(chart)).allMatch(text -> text.length() < 45);
  }

  @Test
  void aLongLineIsThinnedAndKeepsItsPeak() {
    double[] x = IntStream.range(0, 200_000).asDoubleStream().toArray();
    double[] y = Arrays.stream(x).map(t -> t == 123_457 ? 9 : t % 2).toArray();

    assertThat(Polyline.through(Arrays.stream(x).map(t -> t / 1000).toArray(), y))
        .contains("L123.46 9")
        .hasSizeLessThan(40_000);
  }

  @Test
  void noTwoMethodsLookAlikeInGrey() {
    assertThat(
            Schedulers.ALL.names().stream()
                .flatMap(
                    s ->
                        Predictors.ALL.names().stream().map(p -> SeriesStyle.ofMethod(s, p, false)))
                .map(style -> List.of(style.marker(), style.dashes())))
        .doesNotHaveDuplicates();
  }
}
