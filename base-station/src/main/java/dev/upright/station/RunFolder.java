package dev.upright.station;

import dev.upright.recording.AsyncLineWriter;
import dev.upright.recording.AsyncLineWriter.Pacing;
import dev.upright.recording.Recorder;
import dev.upright.report.Json;
import dev.upright.report.OutputOptions;
import dev.upright.report.Summary;
import dev.upright.report.SummaryText;
import dev.upright.report.TraceWriter;
import dev.upright.scenario.Scenario;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * Where one run's results go: its summary to stdout, and with {@code --out} its files. Call {@link
 * #record}, build the nodes with the recorder, and then {@link #follow} their cell.
 */
public final class RunFolder implements AutoCloseable {
  private static final String SUMMARY = "summary.json";
  private static final String SCENARIO = "scenario.yaml";
  private static final String TRACE = "trace.csv";
  private static final String LOG = "cell";

  /** How many plants' rows of the trace may wait for the disk, which is about 10 MB. */
  private static final int TRACE_BACKLOG = 100_000;

  private final OutputOptions options;
  private final Scenario scenario;
  private final Pacing pacing;
  private final @Nullable Path folder;
  private final Queue<String> warnings = new ConcurrentLinkedQueue<>();
  private Recorder recorder = Recorder.OFF;
  private @Nullable Path log;
  private @Nullable AsyncLineWriter<String> trace;

  /** Claims the folder, and touches nothing in it yet. */
  public RunFolder(OutputOptions options, Scenario scenario, Pacing pacing) {
    this.options = options;
    this.scenario = scenario;
    this.pacing = pacing;
    folder = options.claim(SUMMARY, SCENARIO, TRACE);
    options.claim(logs().toArray(String[]::new));
  }

  /** Tells whether the run is being saved. */
  public boolean isKept() {
    return folder != null;
  }

  private List<String> logs() {
    File[] files = folder == null ? null : folder.toFile().listFiles();
    return Stream.ofNullable(files)
        .flatMap(Stream::of)
        .map(File::getName)
        .filter(name -> name.matches(LOG + "-\\d+\\.jsonl"))
        .toList();
  }

  /** Starts the log of this life of the cell. */
  public Recorder record(long life) throws IOException {
    if (folder != null) {
      log = Recorder.file(folder, LOG, life);
      Files.deleteIfExists(log);
      recorder = Recorder.open(folder, LOG, life, pacing, this::warn);
      recorder.note(SlotNotes.SCENARIO, scenario.toYaml());
    }
    return recorder;
  }

  /** Replaces any earlier run, saves the scenario and starts the trace. */
  public void follow(Cell cell) throws IOException {
    if (folder == null) {
      return;
    }
    for (String earlier : logs()) {
      if (!folder.resolve(earlier).equals(log)) {
        Files.delete(folder.resolve(earlier));
      }
    }
    Path file = folder.resolve(TRACE);
    Files.deleteIfExists(file);
    Files.deleteIfExists(folder.resolve(SUMMARY));
    Files.writeString(folder.resolve(SCENARIO), scenario.toYaml());
    AsyncLineWriter<String> writer =
        AsyncLineWriter.start(
            Files.newByteChannel(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
            file.toString(),
            line -> line,
            TRACE_BACKLOG / Math.max(1, cell.rows().size()),
            pacing,
            this::warn);
    trace = writer;
    cell.listen(new TraceWriter(scenario, cell.rows(), writer::add));
    cell.listen(new SlotNotes(recorder, cell::lateSlots));
  }

  private void warn(String warning) {
    Logger.warn("{}", warning);
    warnings.add(warning);
  }

  /** Ends the files, and reports the run with any gap that they have. */
  public void report(Summary ran) throws IOException {
    close();
    Summary summary = ran.withWarnings(warnings);
    options.print(summary, () -> SummaryText.of(summary));
    if (folder != null) {
      Files.writeString(folder.resolve(SUMMARY), Json.pretty(summary) + "\n");
    }
  }

  @Override
  public void close() throws IOException {
    try {
      recorder.close();
    } finally {
      if (trace != null) {
        trace.close();
      } else if (log != null) {
        // A run that never began, say for want of a broker, must not block the next attempt.
        Files.deleteIfExists(log);
      }
    }
  }
}
