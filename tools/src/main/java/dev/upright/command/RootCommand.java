package dev.upright.command;

import dev.upright.cli.Program;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** {@link Upright} without its subcommands: what they all inherit. */
@Command(
    name = "upright",
    description = "A testbed for control over wireless links.",
    mixinStandardHelpOptions = true,
    versionProvider = Program.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpAutoWidth = true)
class RootCommand {}
