package org.turnstile.adapter.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.cycle.CycleDetector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.Pseudograph;
import org.jgrapht.traverse.BreadthFirstIterator;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.turnstile.core.generator.Wiring;
import org.turnstile.core.routing.PermittedTurns;
import org.turnstile.core.topology.Port;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.Topology;

/** Turn prohibition on real networks, checked with JGraphT. */
class ZooTurnsTest {
    @TestFactory
    Stream<DynamicTest> turnsAreAcyclicAndConnectedPairsStayConnected() throws IOException {
        Path zoo = Path.of(System.getProperty("turnstile.reference", ""), "topologies", "zoo");
        assumeTrue(Files.isDirectory(zoo), "needs the reference folder");
        try (Stream<Path> listing = Files.list(zoo)) {
            List<Path> files = listing.sorted().toList();
            assertThat(files).isNotEmpty();
            return files.stream()
                    .map(file -> DynamicTest.dynamicTest(file.getFileName().toString(), () -> check(file)));
        }
    }

    /** Every link gets a rate, since one without is in no turn. */
    private static void check(Path file) {
        TopologyDescription read = TopologyFile.read(file);
        Wiring wiring = new Wiring(() -> PortSettings.builder().rate(1e9).build());
        Graph<String, DefaultEdge> links = new Pseudograph<>(DefaultEdge.class);
        for (String name : read.switches()) {
            wiring.host("host on " + name, name);
            links.addVertex(name);
        }
        for (LinkDescription link : read.links()) {
            wiring.link(link.a().switchName(), link.b().switchName());
            links.addEdge(link.a().switchName(), link.b().switchName());
        }
        Topology topology = wiring.build();
        List<Port> ports = topology.ports();
        PermittedTurns turns = PermittedTurns.of(topology);
        Graph<Integer, DefaultEdge> permitted = new DefaultDirectedGraph<>(DefaultEdge.class);
        IntStream.range(0, ports.size()).forEach(permitted::addVertex);
        for (int port = 0; port < ports.size(); port++) {
            for (int next : turns.next(port)) {
                permitted.addEdge(port, next);
            }
        }

        assertThat(new CycleDetector<>(permitted).detectCycles()).isFalse();
        for (Set<String> part : new ConnectivityInspector<>(links).connectedSets()) {
            for (String source : part) {
                List<Integer> starts = permitted.vertexSet().stream()
                        .filter(port -> ports.get(port).from().equals(source))
                        .toList();
                Set<String> delivered = new HashSet<>();
                new BreadthFirstIterator<>(permitted, starts).forEachRemaining(port -> {
                    if (ports.get(port).isEdge()) {
                        delivered.add(ports.get(port).from());
                    }
                });
                assertThat(delivered).as("switches reached from %s", source).isEqualTo(part);
            }
        }
    }
}
