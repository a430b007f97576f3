package org.turnstile.core.routing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.turnstile.core.generator.Topologies;
import org.turnstile.core.topology.Port;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.Topology;

/** Home routes on fat trees, and the cheapest route against JGraphT's Dijkstra. */
class RouteSearchTest {
    private static final PortSettings PORTS = PortSettings.builder().rate(1e9).build();

    private static int[] edgePorts(Topology topology) {
        return IntStream.range(0, topology.ports().size())
                .filter(port -> topology.ports().get(port).isEdge())
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 6})
    void noTwoHostsOfAFatTreeShareALinkDownFromTheCoreHoweverItIsNumbered(int k) {
        Topology regular = Topologies.fatTree(k, PORTS);
        List<String> switches = new ArrayList<>(regular.switches());
        List<Port> ports = new ArrayList<>(regular.ports());
        Collections.shuffle(switches, new Random(1));
        Collections.shuffle(ports, new Random(2));
        Topology topology = Topology.of(switches, ports, regular.endpoints());
        RouteSearch search = new RouteSearch(topology, PermittedTurns.of(topology), port -> 0);

        Map<Integer, Integer> destinationOfLink = new HashMap<>();
        for (int egress : edgePorts(topology)) {
            for (int ingress : edgePorts(topology)) {
                int[] route = search.home(ingress, egress).orElseThrow();
                for (int hop = route.length / 2; hop < route.length - 1; hop++) {
                    assertThat(destinationOfLink.computeIfAbsent(route[hop], unused -> egress))
                            .isEqualTo(egress);
                }
            }
        }
        assertThat(destinationOfLink).hasSize(2 * edgePorts(topology).length);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void theCheapestRouteCostsWhatDijkstraFinds(int seed) {
        Random random = new Random(seed);
        Topology topology = Topologies.randomLooped(random, 12, 10, 12, () -> PORTS);
        int count = topology.ports().size();
        double[] latency = random.doubles(count).toArray();
        double[] toll = random.doubles(count, 0, 5).toArray();
        PermittedTurns turns = PermittedTurns.of(topology);
        RouteSearch search = new RouteSearch(topology, turns, port -> latency[port]);
        double[] cost = IntStream.range(0, count)
                .mapToDouble(port -> 1 + 2 * latency[port] + toll[port])
                .toArray();

        var graph = new SimpleDirectedWeightedGraph<Integer, DefaultWeightedEdge>(DefaultWeightedEdge.class);
        IntStream.range(0, 2 * count).forEach(graph::addVertex);
        for (int port = 0; port < count; port++) {
            for (int next : turns.next(port)) {
                graph.setEdgeWeight(graph.addEdge(port, next), cost[next]);
            }
        }
        for (int ingress : edgePorts(topology)) {
            for (int first : turns.first(ingress)) {
                graph.setEdgeWeight(graph.addEdge(count + ingress, first), cost[first]);
            }
            for (int egress : edgePorts(topology)) {
                int[] route =
                        search.cheapest(ingress, egress, 2, port -> toll[port]).orElseThrow();
                double least = new DijkstraShortestPath<>(graph).getPathWeight(count + ingress, egress);
                assertThat(Arrays.stream(route).mapToDouble(port -> cost[port]).sum())
                        .isBetween(least - 1e-9, least + 1e-9);
            }
        }
    }
}
