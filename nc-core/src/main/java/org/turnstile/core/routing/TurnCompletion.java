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
    private static final int ROUNDS = 4;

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

    /** The wanted turns are pairs of ports, the most wanted first. */
    AcyclicTurns complete(Collection<int[]> paths, List<int[]> wanted) {
        List<int[]> fixed = new ArrayList<>(paths);
        AcyclicTurns latest = round(fixed, wanted);
        AcyclicTurns best = latest;
        for (int round = 1; round < ROUNDS; round++) {
            BitSet[] cutOff = cutOff(latest);
            if (Arrays.stream(cutOff).allMatch(BitSet::isEmpty)
                    || !fixed.addAll(Reconnection.connect(graph, holding(fixed), cutOff))) {
                break;
            }
            latest = round(fixed, wanted);
            if (connectsAllOf(latest, best)) {
                best = latest;
            }
        }
        return best;
    }

    /** How many ordered pairs of switches the links connect and the turns do not. */
    int pairsCutOff(AcyclicTurns turns) {
        return Arrays.stream(cutOff(turns)).mapToInt(BitSet::cardinality).sum();
    }

    private AcyclicTurns round(List<int[]> fixed, List<int[]> wanted) {
        AcyclicTurns turns = holding(fixed);
        wanted.forEach(turns::add);
        Reconnection.connect(graph, turns, cutOff(turns));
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
