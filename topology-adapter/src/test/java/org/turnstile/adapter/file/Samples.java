package org.turnstile.adapter.file;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.Topology;

/** The examples that ship with the project, and the reference files where they are present. */
final class Samples {
    private Samples() {}

    static Path config(String name) {
        return Path.of(System.getProperty("turnstile.root"), "config", name);
    }

    static Path reference(String name) {
        Path file = Path.of(System.getProperty("turnstile.reference"), "topologies", name);
        assumeTrue(Files.exists(file), "no reference files");
        return file;
    }

    static TopologyDescription ring() {
        return TopologyFile.read(config("topologies/ring.json"));
    }

    static PortSettings settings(Topology topology, String port) {
        return topology.ports().stream()
                .filter(candidate -> candidate.id().equals(port))
                .findFirst()
                .orElseThrow()
                .settings();
    }
}
