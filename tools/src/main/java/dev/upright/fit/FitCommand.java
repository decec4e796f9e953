package dev.upright.fit;

import dev.upright.config.Setting;
import dev.upright.plant.pole.PolePlant;
import dev.upright.replay.Readings;
import dev.upright.replay.Recording;
import dev.upright.report.Json;
import dev.upright.report.OutputOptions;
import dev.upright.scenario.Scenario;
import dev.upright.scenario.ScenarioOptions;
import dev.upright.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.tinylog.Logger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code upright fit}. */
@Command(
    name = "fit",
    sortOptions = false,
    description = "Fit the first group's model to a log of a rig's motion.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class FitCommand implements Callable<Integer> {
  private static final String SCENARIO = "scenario.yaml";
  private static final String REPORT = "report.html";
  private static final String RESULT = "fit.json";

  @Parameters(
      paramLabel = "LOG",
      description = "A CSV file of time, position, angle and force, or a run's output folder.")
  private Path log;

  @Option(
      names = "--scenario",
      required = true,
      paramLabel = "SCENARIO",
      description = "A file or a built-in name. It gives pole_mass and the starting values.")
  private String scenarioName;

  @Mixin private OutputOptions output;
  @Mixin private LogOptions logOptions;
  @Mixin private ScenarioOptions scenarioOptions;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    Scenario scenario = scenarioOptions.load(scenarioName);
    PolePlant model = scenario.groups().get(0).loop().model().asPole();
    if (model == null) {
      throw groups(scenario)
          .get(0)
          .get("model")
          .get("type")
          .expected("cart-pole or furuta, for a fit");
    }
    Path out = output.claim(SCENARIO, REPORT, RESULT);
    boolean fromLogs = Files.isDirectory(log) && Recording.outdoesTrace(log);
    Path file = Files.isDirectory(log) && !fromLogs ? log.resolve("trace.csv") : log;
    List<String> notes =
        new ArrayList<>(Files.isDirectory(log) ? Recording.warningsIn(log) : List.of());
    notes.forEach(note -> Logger.warn("{}", note));
    MotionLog motion =
        new MotionLogReader(fromLogs ? readings() : Table.read(file), model, logOptions, notes::add)
            .read();
    motion = Conventions.check(file.toString(), motion, model, logOptions, notes::add);
    Findings findings =
        new Findings(Fit.of(file.toString(), motion, model, scenario.period()), notes);

    output.print(findings.toMap(), findings::toText);
    if (out != null) {
      FitPage.of(String.valueOf(file.getFileName()), findings).write(out.resolve(REPORT));
      Files.writeString(out.resolve(RESULT), Json.pretty(findings.toMap()) + "\n");
      Files.writeString(out.resolve(SCENARIO), withModel(scenario, findings).toYaml());
      spec.commandLine()
          .getErr()
          .printf("Wrote %s, %s and %s to %s%n", SCENARIO, REPORT, RESULT, out);
    }
    return 0;
  }

  private Table readings() throws IOException {
    Readings readings = new Readings(Recording.open(log));
    List<String> plants =
        logOptions.plant == null
            ? readings.plants().stream().limit(1).toList()
            : List.of(logOptions.plant);
    StringBuilder csv = new StringBuilder();
    readings.write(plants, csv);
    return Table.parse("the readings in " + log, csv.toString());
  }

  /** Reading it back proves that the fitted model has a controller. */
  private static Scenario withModel(Scenario scenario, Findings findings) {
    List<Setting> groups = new ArrayList<>(groups(scenario));
    groups.set(0, groups.get(0).with("model", Setting.of("the fitted model", findings.model())));
    Setting source = scenario.source();
    return Scenario.read(source.with("plants", source.get("plants").withItems(groups)));
  }

  private static List<Setting> groups(Scenario scenario) {
    return scenario.source().get("plants").list();
  }
}
