package org.turnstile.sandbox.commands;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.turnstile.sandbox.client.CliClient;
import org.turnstile.sandbox.launcher.OnosNode;
import org.turnstile.sandbox.launcher.Sandbox;
import org.turnstile.sandbox.system.SandboxException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "cli", description = "Run one command on ONOS's command line, and exit as it does.")
final class CliCommand implements Callable<Integer> {
    @Mixin
    StateOption state = new StateOption();

    @Option(names = "--node", paramLabel = "N", description = "The node to ask (default: the first that runs).")
    Optional<Integer> number = Optional.empty();

    @Parameters(
            arity = "1..*",
            paramLabel = "COMMAND",
            description = "The command's words, or one argument with a whole line such as 'flows | grep ADDED'.")
    List<String> words = new ArrayList<>();

    @Override
    public Integer call() {
        Sandbox sandbox = state.inUse();
        OnosNode node = number.map(wanted -> sandbox.runningNodes().stream()
                        .filter(it -> it.id().equals("node" + wanted))
                        .findFirst()
                        .orElseThrow(() -> new SandboxException("node " + wanted + " is not running")))
                .orElseGet(sandbox::node);
        try (CliClient cli = node.cli()) {
            String line = words.size() == 1 ? words.get(0) : CliClient.line(words);
            // Commands such as log:tail never end.
            return cli.run(line, System.out, System.err, Duration.ofDays(365));
        }
    }
}
