package dev.upright.command;

import dev.upright.actuator.program.ActuatorProgram;
import dev.upright.benchmark.BenchmarkCommand;
import dev.upright.bridge.BridgeCommand;
import dev.upright.cli.Program;
import dev.upright.fit.FitCommand;
import dev.upright.probe.ProbeCommand;
import dev.upright.replay.ReplayCommand;
import dev.upright.security.CredentialsCommand;
import dev.upright.sensor.program.SensorProgram;
import dev.upright.station.BaseCommand;
import dev.upright.station.OrderCommand;
import dev.upright.tcp.TuneCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.Model.CommandSpec;

/** The {@code upright} command. */
@Command(
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      SimulateCommand.class,
      CapacityCommand.class,
      CompareCommand.class,
      SweepCommand.class,
      DesignCommand.class,
      FitCommand.class,
      ReplayCommand.class,
      ProbeCommand.class,
      TuneCommand.class,
      BaseCommand.class,
      OrderCommand.Arm.class,
      OrderCommand.Stop.class,
      OrderCommand.SwingUp.class,
      OrderCommand.Move.class,
      CredentialsCommand.class,
      SensorProgram.class,
      ActuatorProgram.class,
      RigCommand.class,
      ViewCommand.class,
      InitCommand.class,
      SchemaCommand.class,
      CompletionCommand.class,
      BenchmarkCommand.class,
      BridgeCommand.class,
      HelpCommand.class,
    })
public final class Upright extends RootCommand {
  public static void main(String[] arguments) {
    Program.exit(arguments.length == 0 ? new Upright() : withOnly(arguments[0]), arguments);
  }

  /**
   * Returns the command with only the named subcommand, if that needs no other. Reading the options
   * of all of them takes longer than a short simulation.
   */
  static Object withOnly(String name) {
    for (Class<?> subcommand : Upright.class.getAnnotation(Command.class).subcommands()) {
      if (subcommand.getAnnotation(Command.class).name().equals(name)
          && subcommand != HelpCommand.class
          && subcommand != CompletionCommand.class) {
        return CommandSpec.forAnnotatedObject(new RootCommand())
            .addSubcommand(name, new CommandLine(subcommand));
      }
    }
    return new Upright();
  }
}
