package org.turnstile.core.routing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses acyclic turns where turn prohibition alone cannot: around paths that must stay, and over one-way links.
 *
 * <p>A round takes the fixed paths, then each wanted turn that fits, then paths for the pairs of switches that are
 * still cut off. If the wanted turns stood in the way of some pairs, the next round fixes paths for those pairs first.
 * This is a heuristic. Some networks, such as a one-way ring, have no acyclic turns that connect every pair.
 */
final class TurnCompletion {
    private static final int ROUNDS = 6;

    private final SwitchGraph graph;
    private final int[] order;
    /** For each switch, those that it reaches if every turn is permitted. */
    private final BitSet[] reachable;

    /** The order is one of all ports in which most of the wanted turns rise. */
    TurnCompletion(SwitchGraph graph, int[] order) {
        this.graph = graph;
        this.order = order;
        reachable = SwitchGraph.emptySets(graph.switchCount());
        int[] hops = new int[reachable.length];
        for (int source = 0; source < reachable.length; source++) {
            graph.breadthFirst(source, hops).forEach(reachable[source]::set);
        }
    }

    /** For each port, those that may follow it. The wanted turns are pairs of ports, the most wanted first. */
    int[][] complete(Collection<int[]> paths, List<int[]> wanted) {
        List<int[]> fixed = new ArrayList<>(paths);
        AcyclicTurns latest = round(fixed, wanted);
        AcyclicTurns best = latest;
        for (int round = 1; round < ROUNDS; round++) {
            List<int[]> rescued = connect(holding(fixed), cutOff(latest));
            if (rescued.isEmpty()) {
                break;
            }
            fixed.addAll(rescued);
            latest = round(fixed, wanted);
            if (connectsAllOf(latest, best)) {
                best = latest;
            }
        }
        return best.successors();
    }

    private AcyclicTurns round(List<int[]> fixed, List<int[]> wanted) {
        AcyclicTurns turns = holding(fixed);
        wanted.forEach(turns::add);
        connect(turns, cutOff(turns));
        return turns;
    }

    private AcyclicTurns holding(List<int[]> paths) {
        AcyclicTurns turns = new AcyclicTurns(graph, order);
        for (int[] path : paths) {
            if (!turns.add(path)) {
                throw new IllegalArgumentException("the paths in use form a cycle");
            }
        }
        return turns;
    }

    /** Switches with edge ports go first, since flows start there. */
    private List<int[]> connect(AcyclicTurns turns, BitSet[] targets) {
        List<int[]> added = new ArrayList<>();
        for (boolean edge : new boolean[] {true, false}) {
            for (int source = 0; source < targets.length; source++) {
                if (!targets[source].isEmpty() && graph.hasEdgePort(source) == edge) {
                    added.addAll(turns.connect(source, targets[source]));
                }
            }
        }
        return added;
    }

    private BitSet[] cutOff(AcyclicTurns turns) {
        return without(reachable, turns.reach());
    }

    /** A later round may not trade one pair for another, or pairs on two-way links could lose their guarantee. */
    private static boolean connectsAllOf(AcyclicTurns turns, AcyclicTurns other) {
        return Arrays.stream(without(other.reach(), turns.reach())).allMatch(BitSet::isEmpty);
    }

    private static BitSet[] without(BitSet[] pairs, BitSet[] others) {
        return IntStream.range(0, pairs.length)
                .mapToObj(source -> {
                    BitSet rest = (BitSet) pairs[source].clone();
                    rest.andNot(others[source]);
                    return rest;
                })
                .toArray(BitSet[]::new);
    }
}
