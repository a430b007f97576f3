package org.turnstile.benchmarks.admission;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.shortestpath.FloydWarshallShortestPaths;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.turnstile.benchmarks.admission.DetServ.Route;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.topology.Port;
import org.turnstile.core.topology.Topology;

/**
 * Chameleon's answer to a refusal, rebuilt here because its tenant manager is not among the libraries used. It takes
 * the ten flows that share most links with the request's shortest paths, moves each off its links if it can, reserving
 * the new route before it frees the old, and tries the request again after each move.
 */
final class Rerouting implements Admitter {
    private static final int MOVES = 10;

    private final DetServ chameleon;
    private final List<Port> ports;
    private final FloydWarshallShortestPaths<String, DefaultEdge> distances;
    private final List<Route> routes = new ArrayList<>();

    Rerouting(Topology topology, Budgets budgets) {
        chameleon = DetServ.chameleon(topology, budgets);
        ports = topology.ports();
        Graph<String, DefaultEdge> graph = new SimpleGraph<>(DefaultEdge.class);
        ports.forEach(port -> Graphs.addEdgeWithVertices(graph, port.from(), port.to()));
        distances = new FloydWarshallShortestPaths<>(graph);
    }

    @Override
    public boolean admit(FlowRequest request) {
        if (reserve(request, List.of())) {
            return true;
        }
        for (Route old : inTheWayOf(request)) {
            if (reserve(old.request(), old.ports())) {
                chameleon.free(old);
                routes.remove(old);
                if (reserve(request, List.of())) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean reserve(FlowRequest request, List<Port> toAvoid) {
        Optional<Route> route = chameleon.reserve(request, toAvoid);
        route.ifPresent(routes::add);
        return route.isPresent();
    }

    private List<Route> inTheWayOf(FlowRequest request) {
        double shortest = distances.getPathWeight(request.source(), request.destination());
        Set<String> wanted = ports.stream()
                .filter(port -> distances.getPathWeight(request.source(), port.from())
                                + 1
                                + distances.getPathWeight(port.to(), request.destination())
                        == shortest)
                .map(Port::id)
                .collect(Collectors.toSet());
        return routes.stream()
                .filter(route -> shared(route, wanted) > 0)
                .sorted(Comparator.comparingLong(route -> -shared(route, wanted)))
                .limit(MOVES)
                .toList();
    }

    private static long shared(Route route, Set<String> ports) {
        return route.ports().stream().filter(port -> ports.contains(port.id())).count();
    }
}
