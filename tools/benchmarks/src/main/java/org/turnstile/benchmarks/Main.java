package org.turnstile.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** Runs one benchmark or experiment by name. */
@Command(name = "turnstile bench", description = "Benchmarks, side-by-side runs and the papers' experiments.")
public final class Main implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Main() {}

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        System.exit(commandLine().execute(args));
    }

    @Override
    public Integer call() {
        spec.commandLine().usage(spec.commandLine().getErr());
        return ExitCode.USAGE;
    }

    /** The command with all its subcommands. Bad input and unusable files end it with one line and exit code 2. */
    public static CommandLine commandLine() {
        CommandLine line = new CommandLine(new Main());
        ServiceLoader.load(Subcommand.class).stream()
                .map(provider -> new CommandLine(provider.get()))
                .sorted(Comparator.comparing(CommandLine::getCommandName))
                .forEach(line::addSubcommand);
        return line.setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((problem, args) -> refuse(problem.getCommandLine(), problem.getMessage()))
                .setExecutionExceptionHandler((problem, command, parsed) -> {
                    if (problem instanceof IOException || problem instanceof UncheckedIOException) {
                        return refuse(command, problem);
                    }
                    throw problem;
                });
    }

    private static int refuse(CommandLine command, @Nullable Object cause) {
        command.getErr().println(command.getCommandSpec().qualifiedName() + ": " + cause);
        return ExitCode.USAGE;
    }
}
