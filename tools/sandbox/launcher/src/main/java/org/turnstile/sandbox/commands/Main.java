package org.turnstile.sandbox.commands;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.adapter.text.SafeText;
import org.turnstile.sandbox.system.SandboxException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The entry point of the sandbox's commands. It exits with 0 when done, 2 for bad input and 1 for a failure. */
@Command(
        name = "turnstile",
        subcommands = {DemoCommand.class, Main.SandboxCommands.class})
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    /** Groups the commands for a sandbox that stays up. */
    @Command(
            name = "sandbox",
            description = "A real ONOS with Turnstile and a network, on this machine.",
            synopsisSubcommandLabel = "COMMAND",
            subcommands = {StartCommand.class, StopCommand.class, StatusCommand.class, CliCommand.class})
    static final class SandboxCommands {}

    private Main() {}

    public static void main(String[] args) {
        PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
        CommandLine line = new CommandLine(new Main())
                .setOut(new PrintWriter(System.out, true, StandardCharsets.UTF_8))
                .setErr(err)
                .setExpandAtFiles(false)
                // What follows the first word of a command is that command's own.
                .setStopAtPositional(true)
                .setParameterExceptionHandler((e, arguments) -> {
                    String command = e.getCommandLine().getCommandSpec().qualifiedName();
                    return report(err, e.getMessage() + "; see " + command + " --help", CommandLine.ExitCode.USAGE);
                })
                .setExecutionExceptionHandler((e, command, parsed) -> {
                    if (e instanceof BadInputException) {
                        return report(err, String.valueOf(e.getMessage()), CommandLine.ExitCode.USAGE);
                    }
                    if (e instanceof SandboxException
                            || e instanceof IOException
                            || e instanceof UncheckedIOException) {
                        return report(err, String.valueOf(e.getMessage()), CommandLine.ExitCode.SOFTWARE);
                    }
                    throw e;
                });
        System.exit(line.execute(args));
    }

    private static int report(PrintWriter err, String message, int exitCode) {
        err.println("turnstile: " + SafeText.of(message));
        return exitCode;
    }
}
