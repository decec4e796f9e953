package dev.upright.command;

import dev.upright.config.BadInputException;
import dev.upright.scenario.ScenarioSource;
import dev.upright.schema.ScenarioSchema;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Gives a newcomer a scenario of their own. */
@Command(
    name = "init",
    description =
        "Write a commented scenario to start from, and its schema for editors. Nothing is overwritten.")
final class InitCommand implements Callable<Integer> {
  @Spec
  @SuppressWarnings("NullAway.Init")
  private CommandSpec spec;

  @Parameters(paramLabel = "FILE", arity = "0..1", description = "The default is ${DEFAULT-VALUE}.")
  private Path file = Path.of("scenario.yaml");

  @Override
  public Integer call() throws IOException {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new BadInputException(file + " exists already; name a new file");
    }
    Path schema = file.resolveSibling(ScenarioSchema.FILE_NAME);
    try (InputStream starter =
        Objects.requireNonNull(InitCommand.class.getResourceAsStream("starter.yaml"))) {
      Path folder = file.getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Files.copy(starter, file);
    } catch (FileSystemException e) {
      String why =
          e instanceof FileAlreadyExistsException ? e.getFile() + " is in the way" : e.toString();
      throw new BadInputException(file + " cannot be written: " + why, e);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println("Wrote " + file + ".");
    if (!Files.exists(schema, LinkOption.NOFOLLOW_LINKS)) {
      Files.writeString(schema, ScenarioSchema.json(), StandardOpenOption.CREATE_NEW);
      out.println("Wrote " + schema + ", with which editors check and complete it.");
    }
    out.println("Try: upright run " + asArgument() + " --dashboard");
    out.flush();
    return 0;
  }

  /** A built-in name would win over the file. */
  private String asArgument() {
    String name = file.toString();
    return ScenarioSource.BUILT_IN.contains(name)
        ? "./" + name
        : name.contains(" ") ? '"' + name + '"' : name;
  }
}
