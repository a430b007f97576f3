package org.turnstile.sandbox.commands;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.sandbox.launcher.Checkout;
import org.turnstile.sandbox.launcher.Sandbox;
import org.turnstile.sandbox.launcher.Settings;
import org.turnstile.sandbox.launcher.StartRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "start",
        sortOptions = false,
        description = {
            "Start the sandbox, and return when the app answers and sees the whole network.",
            "If it runs already, repair its network and bring its topology and OAR up to date."
        })
final class StartCommand implements Runnable {
    @Option(
            names = "--topology",
            paramLabel = "FILE",
            description = "Turnstile's JSON, GraphML or ONOS network config (default: the last one, at first a ring).")
    Optional<Path> topology = Optional.empty();

    @Option(names = "--fresh", description = "Discard the reservations, config and logs of earlier runs.")
    boolean fresh;

    @Option(names = "--nodes", paramLabel = "N", description = "Run a cluster of N ONOS nodes.")
    int nodes = 1;

    @Option(names = "--ovs", description = "Build the network from Open vSwitch and namespaces. Needs root.")
    boolean ovs;

    @Option(names = "--oar", paramLabel = "FILE", description = "Install this OAR instead of the checkout's.")
    Optional<Path> oar = Optional.empty();

    @Option(names = "--no-app", description = "Install nothing, and wait for ONOS only.")
    boolean noApp;

    @Option(
            names = "--slow-discovery",
            paramLabel = "SECONDS",
            description = "Let switches, links and hosts appear one after the other, over this time.")
    int discoverySeconds;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "The longest wait for each step (300).")
    long limitSeconds = Sandbox.DEFAULT_LIMIT.toSeconds();

    @Mixin
    StateOption state = new StateOption();

    @Mixin
    PortOptions ports = new PortOptions();

    @Override
    public void run() {
        if (oar.isPresent() && !Files.isRegularFile(oar.get())) {
            throw new BadInputException(oar.get().toString(), "no such file");
        }
        Sandbox sandbox = state.own(Duration.ofSeconds(limitSeconds));
        sandbox.start(new StartRequest(
                new Settings(ports.ports(), nodes, ovs),
                topology,
                noApp ? Optional.empty() : Optional.of(oar.orElseGet(Checkout.current()::oar)),
                fresh,
                Duration.ofSeconds(discoverySeconds)));
        StatusCommand.describe(sandbox).forEach(System.out::println);
    }
}
