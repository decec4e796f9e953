package dev.upright.command;

import dev.upright.predict.Predictors;
import dev.upright.scenario.ScenarioSource;
import dev.upright.schedule.Schedulers;
import java.io.PrintWriter;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Spec;

/** Teaches a shell the commands, their flags, and the names that those take. */
@Command(
    name = "completion",
    helpCommand = true,
    description = "Print completions for bash or zsh. Load them with: source <(upright completion)")
final class CompletionCommand implements Runnable {
  @Spec
  @SuppressWarnings("NullAway.Init")
  private CommandSpec spec;

  @Override
  public void run() {
    CommandLine root = spec.root().commandLine();
    root.getSubcommands().values().forEach(command -> offerNames(command.getCommandSpec()));
    PrintWriter out = spec.commandLine().getOut();
    // A scenario may be a file too, so the shell's own completion must follow where no name fits.
    out.print(
        AutoComplete.bash(root.getCommandName(), root)
            .replace("compopt +o default", "compopt -o default"));
    out.flush();
  }

  /** Done here for every command, so that a new one needs nothing but the usual labels. */
  private static void offerNames(CommandSpec command) {
    offer(command, "--scheduler", Schedulers.ALL.names());
    offer(command, "--predictor", Predictors.ALL.names());
    offer(command, "--scenario", ScenarioSource.BUILT_IN);
    for (PositionalParamSpec parameter : List.copyOf(command.positionalParameters())) {
      if (parameter.paramLabel().equals("SCENARIO")) {
        command.remove(parameter);
        command.add(parameter.toBuilder().completionCandidates(ScenarioSource.BUILT_IN).build());
      }
    }
  }

  private static void offer(CommandSpec command, String flag, List<String> names) {
    OptionSpec option = command.findOption(flag);
    if (option != null) {
      command.remove(option);
      // The script names a list after its option's label, so no two may share one.
      command.add(
          option.toBuilder().paramLabel(flag.substring(2)).completionCandidates(names).build());
    }
  }
}
