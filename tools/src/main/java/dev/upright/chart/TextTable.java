package dev.upright.chart;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table for a terminal. */
public final class TextTable {
  private TextTable() {}

  /** Aligns rows that all have the same number of cells. */
  public static String of(List<String> header, List<List<String>> body) {
    List<List<String>> rows = Stream.concat(Stream.of(header), body.stream()).toList();
    String format =
        IntStream.range(0, rows.get(0).size())
            .map(
                column ->
                    rows.stream().mapToInt(row -> row.get(column).length()).reduce(1, Math::max))
            .mapToObj(width -> "%-" + width + "s")
            .collect(Collectors.joining("  "));
    return rows.stream()
        .map(row -> format.formatted(row.toArray()).stripTrailing())
        .collect(Collectors.joining(System.lineSeparator()));
  }
}
