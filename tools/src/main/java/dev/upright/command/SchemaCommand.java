package dev.upright.command;

import dev.upright.schema.ScenarioSchema;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Describes scenarios to editors and validators. */
@Command(name = "schema", description = "Print the JSON Schema of scenarios.")
final class SchemaCommand implements Callable<Integer> {
  @Spec
  @SuppressWarnings("NullAway.Init")
  private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    out.print(ScenarioSchema.json());
    out.flush();
    return 0;
  }
}
