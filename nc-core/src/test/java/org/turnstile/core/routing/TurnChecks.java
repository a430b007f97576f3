package org.turnstile.core.routing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.cycle.CycleDetector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.traverse.BreadthFirstIterator;
import org.turnstile.core.topology.Port;
import org.turnstile.core.topology.Topology;

/** Checks turns against the topology with JGraphT, through the public methods only. */
final class TurnChecks {
    private TurnChecks() {}

    static void assertSound(Topology topology, PermittedTurns turns) {
        List<Port> ports = topology.ports();
        assertThat(new CycleDetector<>(dependencies(topology, turns)).detectCycles())
                .isFalse();
        for (int port = 0; port < ports.size(); port++) {
            assertThat(turns.portAt(turns.rank(port))).isEqualTo(port);
            Port first = ports.get(port);
            for (int next : turns.next(port)) {
                Port second = ports.get(next);
                boolean possible = isLink(first)
                        && (isLink(second)
                                || (second.isEdge() && second.settings().rate() > 0))
                        && second.from().equals(first.to())
                        && !second.to().equals(first.from());
                assertThat(possible && turns.permits(port, next) && turns.rank(port) < turns.rank(next))
                        .as("%s then %s", first.id(), second.id())
                        .isTrue();
            }
        }
    }

    /** The ordered pairs of different switches that permitted turns connect. */
    static Set<List<String>> routedPairs(Topology topology, PermittedTurns turns) {
        Graph<Integer, DefaultEdge> dependencies = dependencies(topology, turns);
        List<Port> ports = topology.ports();
        Set<List<String>> pairs = new HashSet<>();
        for (String source : topology.switches()) {
            List<Integer> starts = dependencies.vertexSet().stream()
                    .filter(port -> ports.get(port).from().equals(source) && isLink(ports.get(port)))
                    .toList();
            if (!starts.isEmpty()) {
                new BreadthFirstIterator<>(dependencies, starts).forEachRemaining(port -> {
                    if (!ports.get(port).isEdge()) {
                        pairs.add(List.of(source, ports.get(port).to()));
                    }
                });
            }
            pairs.remove(List.of(source, source));
        }
        return pairs;
    }

    /** The ordered pairs of different switches that the chosen links connect when every turn is permitted. */
    static Set<List<String>> linkedPairs(Topology topology, Predicate<Port> chosen) {
        Graph<String, DefaultEdge> graph = switches(topology, chosen);
        Set<List<String>> pairs = new HashSet<>();
        for (String source : topology.switches()) {
            new BreadthFirstIterator<>(graph, source).forEachRemaining(target -> pairs.add(List.of(source, target)));
            pairs.remove(List.of(source, source));
        }
        return pairs;
    }

    static Graph<String, DefaultEdge> switches(Topology topology, Predicate<Port> chosen) {
        Graph<String, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);
        Graphs.addAllVertices(graph, topology.switches());
        topology.ports().stream()
                .filter(port -> isLink(port) && chosen.test(port))
                .forEach(port -> graph.addEdge(port.from(), port.to()));
        return graph;
    }

    private static boolean isLink(Port port) {
        return !port.isEdge() && port.settings().rate() > 0 && !port.from().equals(port.to());
    }

    private static Graph<Integer, DefaultEdge> dependencies(Topology topology, PermittedTurns turns) {
        Graph<Integer, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);
        for (int port = 0; port < topology.ports().size(); port++) {
            graph.addVertex(port);
            for (int next : turns.next(port)) {
                Graphs.addEdgeWithVertices(graph, port, next);
            }
        }
        return graph;
    }
}
