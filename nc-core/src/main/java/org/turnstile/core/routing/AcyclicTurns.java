package org.turnstile.core.routing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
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

    /**
     * Adds short paths from one switch to as many of the targets as it can, and returns those paths. A path closes no
     * cycle exactly if none of its links leads back to an earlier one. Each link is tried after one beginning only, so
     * a path can be missed.
     */
    List<int[]> connect(int source, BitSet targets) {
        List<int[]> added = new ArrayList<>();
        BitSet missing = (BitSet) targets.clone();
        BitSet[] ancestors = ancestors();
        BitSet seen = new BitSet();
        Deque<int[]> open = new ArrayDeque<>();
        Arrays.stream(graph.exits(source)).filter(graph::isLink).forEach(link -> open.add(new int[] {link}));
        while (!open.isEmpty() && !missing.isEmpty()) {
            int[] path = open.remove();
            int last = path[path.length - 1];
            // The paths added so far are not in the ancestors, so they may stand in this one's way.
            if (missing.get(graph.head(last)) && add(path)) {
                missing.clear(graph.head(last));
                added.add(path);
            }
            for (int next : graph.linksAfter(last).toArray()) {
                if (!seen.get(next)
                        && Arrays.stream(path)
                                .noneMatch(link -> ancestors[link].get(next) || graph.tail(link) == graph.head(next))) {
                    seen.set(next);
                    int[] longer = Arrays.copyOf(path, path.length + 1);
                    longer[path.length] = next;
                    open.add(longer);
                }
            }
        }
        return added;
    }

    private BitSet[] ancestors() {
        BitSet[] ancestors = SwitchGraph.emptySets(graph.portCount());
        for (int port : turns) {
            ancestors[port].set(port);
            Graphs.successorListOf(turns, port).forEach(next -> ancestors[next].or(ancestors[port]));
        }
        return ancestors;
    }
}
