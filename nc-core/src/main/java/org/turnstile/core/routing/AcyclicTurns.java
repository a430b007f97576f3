package org.turnstile.core.routing;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.stream.IntStream;
import org.jgrapht.Graphs;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.DirectedAcyclicGraph;

/** A growing set of turns between links that never takes a turn which would close a cycle. */
final class AcyclicTurns {
    private final SwitchGraph graph;
    private final DirectedAcyclicGraph<Integer, DefaultEdge> turns = new DirectedAcyclicGraph<>(DefaultEdge.class);

    /** Turns that rise in the given order of all ports are the cheapest to add. */
    AcyclicTurns(SwitchGraph graph, int[] order) {
        this.graph = graph;
        Arrays.stream(order).forEach(turns::addVertex);
    }

    /** Adds a path's turns in order, up to the first that closes a cycle. Returns whether all went in. */
    boolean add(int[] path) {
        try {
            for (int i = 1; i < path.length; i++) {
                turns.addEdge(path[i - 1], path[i]);
            }
            return true;
        } catch (IllegalArgumentException closesCycle) {
            return false;
        }
    }

    /** For each port, those that may follow it. */
    int[][] successors() {
        return IntStream.range(0, graph.portCount())
                .mapToObj(port -> Graphs.successorListOf(turns, port).stream()
                        .mapToInt(Integer::intValue)
                        .toArray())
                .toArray(int[][]::new);
    }

    /** For each switch, those to which these turns lead from it, itself included. */
    BitSet[] reach() {
        BitSet[] fromSwitch = SwitchGraph.emptySets(graph.switchCount());
        BitSet[] fromPort = SwitchGraph.emptySets(graph.portCount());
        Deque<Integer> lastFirst = new ArrayDeque<>();
        turns.forEach(lastFirst::push);
        for (int port : lastFirst) {
            if (graph.isLink(port)) {
                fromPort[port].set(graph.head(port));
                Graphs.successorListOf(turns, port).forEach(next -> fromPort[port].or(fromPort[next]));
                fromSwitch[graph.tail(port)].or(fromPort[port]);
            }
        }
        IntStream.range(0, fromSwitch.length).forEach(node -> fromSwitch[node].set(node));
        return fromSwitch;
    }

    /** For each port, those from which these turns lead to it, itself included. */
    BitSet[] ancestors() {
        BitSet[] ancestors = SwitchGraph.emptySets(graph.portCount());
        for (int port : turns) {
            ancestors[port].set(port);
            Graphs.successorListOf(turns, port).forEach(next -> ancestors[next].or(ancestors[port]));
        }
        return ancestors;
    }
}
