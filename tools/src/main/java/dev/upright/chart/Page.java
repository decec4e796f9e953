package dev.upright.chart;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Builds a report as one HTML file that needs no network and no other file. Every string is shown
 * as text, never as markup.
 */
public final class Page {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final int MAX_FILE_NAME = 60;

  private final String title;
  private final StringBuilder body = new StringBuilder();
  private final Map<String, String> csvFiles = new LinkedHashMap<>();

  public Page(String title) {
    this.title = title;
    element("h1", title);
  }

  public Page heading(String text) {
    return element("h2", text);
  }

  public Page paragraph(String text) {
    return element("p", text);
  }

  public Page table(List<String> header, List<List<String>> rows) {
    body.append("<div class=\"scroll\"><table>\n");
    row("th", header);
    rows.forEach(cells -> row("td", cells));
    body.append("</table></div>\n");
    return this;
  }

  /** Adds the chart as it is now, with a link that downloads its data. */
  public Page chart(Chart chart) {
    String csv = chart.toCsv();
    String file = "figure-" + (csvFiles.size() + 1) + slug(chart.title()) + ".csv";
    csvFiles.put(file, csv);
    body.append(
        """
        <figure>
        <figcaption>%1$s <a download="%2$s" href="data:text/csv;base64,%3$s">CSV</a></figcaption>
        <div class="chart" role="group" aria-label="%1$s"></div>
        <script type="application/json">%4$s</script>
        </figure>
        """
            .formatted(
                escape(chart.title()),
                file,
                Base64.getEncoder().encodeToString(csv.getBytes(UTF_8)),
                // With no < left in it, nothing in a name can close the script element.
                chart.toJson().toString().replace("<", "\\u003c")));
    return this;
  }

  /** Writes the page, and beside it each chart's data as {@code PAGE-figure-N-TITLE.csv}. */
  public void write(Path file) throws IOException {
    Files.createDirectories(file.toAbsolutePath().resolve("..").normalize());
    Files.write(file, html().getBytes(UTF_8));
    String stem = String.valueOf(file.getFileName()).replaceFirst("\\.html?$", "");
    for (var csv : csvFiles.entrySet()) {
      Files.write(file.resolveSibling(stem + "-" + csv.getKey()), csv.getValue().getBytes(UTF_8));
    }
  }

  private String html() throws IOException {
    return """
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
        <title>%s</title>
        <style>%s
        %s</style>
        <main>
        %s</main>
        <script>%s</script>
        <script>%s</script>
        </html>
        """
        .formatted(
            escape(title),
            resource(UPLOT + "uPlot.min.css"),
            resource("page.css"),
            body,
            resource(UPLOT + "uPlot.iife.min.js"),
            resource("chart.js"));
  }

  private void row(String tag, List<String> cells) {
    body.append("<tr>");
    cells.forEach(cell -> element(tag, cell));
    body.append("</tr>\n");
  }

  private Page element(String tag, String text) {
    body.append("<%1$s>%2$s</%1$s>\n".formatted(tag, escape(text)));
    return this;
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private static String slug(String title) {
    String words = ("-" + title.toLowerCase(Locale.ROOT)).replaceAll("[^a-z0-9]+", "-");
    return words.substring(0, Math.min(words.length(), MAX_FILE_NAME)).replaceFirst("-$", "");
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IOException(name + " is missing from the class path");
      }
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
