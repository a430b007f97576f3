package org.turnstile.benchmarks.admission;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.turnstile.adapter.file.TopologyDescription;
import org.turnstile.adapter.file.TopologyFile;
import org.turnstile.core.generator.Topologies;
import org.turnstile.core.generator.Wiring;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.Topology;

/** The networks of the comparison. Every link has 1 Gb/s; a Topology Zoo graph has one host on each switch. */
enum Network {
    FAT_TREE_4,
    FAT_TREE_6,
    ABILENE,
    GEANT;

    private static final double GIGABIT = 1e9;

    /** Ports as Chameleon models them: it has no frame overhead or processing, and allows for frames of 1530 B. */
    static PortSettings ports(double rate) {
        return PortSettings.builder()
                .rate(rate)
                .queues(4)
                .buffer(125_000 * 8)
                .processing(0)
                .frameOverhead(0)
                .bestEffortFrame(1530 * 8)
                .build();
    }

    static Topology fatTree(int k) {
        return Topologies.fatTree(k, ports(GIGABIT));
    }

    /** The file that this network needs from the reference folder, if any. */
    Optional<Path> file(Path reference) {
        Path zoo = reference.resolve("topologies").resolve("zoo");
        return switch (this) {
            case FAT_TREE_4, FAT_TREE_6 -> Optional.empty();
            case ABILENE -> Optional.of(zoo.resolve("Abilene.graphml"));
            case GEANT -> Optional.of(zoo.resolve("Geant2012.graphml"));
        };
    }

    Topology build(Path reference) {
        return file(reference).map(Network::read).orElseGet(() -> fatTree(this == FAT_TREE_4 ? 4 : 6));
    }

    private static Topology read(Path file) {
        TopologyDescription graph = TopologyFile.read(file);
        Wiring wiring = new Wiring(() -> ports(GIGABIT));
        for (int i = 0; i < graph.switches().size(); i++) {
            wiring.host("h" + i, graph.switches().get(i));
        }
        graph.links()
                .forEach(link -> wiring.link(link.a().switchName(), link.b().switchName()));
        return wiring.build();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
