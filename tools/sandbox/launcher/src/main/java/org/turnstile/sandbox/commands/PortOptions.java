package org.turnstile.sandbox.commands;

import java.util.Optional;
import org.turnstile.sandbox.launcher.Ports;
import picocli.CommandLine.Option;

/** The options that choose the ports. */
final class PortOptions {
    @Option(
            names = "--port-offset",
            paramLabel = "N",
            defaultValue = "${env:TURNSTILE_PORT_OFFSET:-0}",
            description = "Add N to every default port (default: TURNSTILE_PORT_OFFSET, or 0).")
    int offset;

    @Option(names = "--rest-port", paramLabel = "PORT", description = "REST and the web page (8181).")
    Optional<Integer> rest = Optional.empty();

    @Option(names = "--ssh-port", paramLabel = "PORT", description = "ONOS's command line (8101).")
    Optional<Integer> ssh = Optional.empty();

    @Option(names = "--cluster-port", paramLabel = "PORT", description = "ONOS's Atomix (9876).")
    Optional<Integer> cluster = Optional.empty();

    @Option(names = "--openflow-port", paramLabel = "PORT", description = "OpenFlow, with --ovs (6653).")
    Optional<Integer> openFlow = Optional.empty();

    @Option(names = "--storage-port", paramLabel = "PORT", description = "The storage node, with --nodes (5679).")
    Optional<Integer> storage = Optional.empty();

    Ports ports() {
        Ports shifted = Ports.STANDARD.shifted(offset);
        return new Ports(
                rest.orElse(shifted.rest()),
                ssh.orElse(shifted.ssh()),
                cluster.orElse(shifted.cluster()),
                openFlow.orElse(shifted.openFlow()),
                storage.orElse(shifted.storage()));
    }
}
