package org.turnstile.benchmarks;

import com.google.auto.service.AutoService;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.Unmatched;

/** Runs the JMH benchmarks. */
@AutoService(Subcommand.class)
@Command(name = "jmh", description = "Microbenchmarks. Takes JMH's own options, such as -p flows=1000 -prof gc.")
public final class JmhCommand implements Subcommand {
    @Spec
    CommandSpec spec;

    @Unmatched
    List<String> options = new ArrayList<>();

    @Override
    public Integer call() throws RunnerException {
        try {
            new Runner(new CommandLineOptions(options.toArray(String[]::new))).run();
            return ExitCode.OK;
        } catch (CommandLineOptionException problem) {
            throw new ParameterException(spec.commandLine(), problem.getMessage(), problem);
        }
    }
}
