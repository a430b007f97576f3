package org.turnstile.core.routing;

import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much each turn is needed. Every ordered pair of switches with edge ports spreads one unit evenly over all its
 * shortest paths; without two such switches, every pair does.
 *
 * <p>Paths are counted as in Brandes's betweenness algorithm, in O(sources * turns). Weights are whole numbers, so that
 * their sums are exact, and at least 1, so that turns which no shortest path takes still count by their number.
 * Of those, the ones through a switch without edge ports count more: such a switch is only there for detours.
 */
final class TurnWeights {
    private static final double UNIT = 1 << 20;
    private static final int DETOUR = 8;

    private final SwitchGraph graph;
    private final BitSet terminals = new BitSet();
    /** By switch, slot of the neighbour before and slot of the neighbour after. */
    private final double[][][] shares;

    /** The turns of the favoured paths, given as ports, weigh as if every pair needed them. */
    TurnWeights(SwitchGraph graph, Collection<int[]> favoured) {
        this.graph = graph;
        shares = new double[graph.switchCount()][][];
        for (int node = 0; node < shares.length; node++) {
            int degree = graph.neighbours(node).length;
            shares[node] = new double[degree][degree];
        }
        IntStream.range(0, shares.length).filter(graph::hasEdgePort).forEach(terminals::set);
        if (terminals.cardinality() < 2) {
            terminals.set(0, shares.length);
        }
        terminals.stream().forEach(this::addPathsFrom);
        for (int[] path : favoured) {
            for (int i = 1; i < path.length; i++) {
                if (graph.isLink(path[i - 1]) && graph.isLink(path[i])) {
                    int via = graph.tail(path[i]);
                    shares[via][graph.slot(via, graph.tail(path[i - 1]))][graph.slot(via, graph.head(path[i]))] =
                            (double) shares.length * shares.length;
                }
            }
        }
    }

    /** The weight of the turn from one switch through a second to a third. */
    long of(int from, int via, int to) {
        return (terminals.get(via) ? 1 : DETOUR)
                + Math.round(UNIT * shares[via][graph.slot(via, from)][graph.slot(via, to)]);
    }

    long bothWays(int one, int via, int other) {
        return of(one, via, other) + of(other, via, one);
    }

    private void addPathsFrom(int source) {
        int[] hops = new int[shares.length];
        List<Integer> order = graph.breadthFirst(source, hops);
        double[] paths = new double[shares.length];
        paths[source] = 1;
        for (int node : order) {
            for (int next : graph.neighbours(node)) {
                if (isStep(node, next, hops)) {
                    paths[next] += paths[node];
                }
            }
        }
        // The share that one path from the source to a switch carries, to that switch and beyond.
        double[] carried = new double[shares.length];
        for (int i = order.size() - 1; i > 0; i--) {
            int via = order.get(i);
            int[] around = graph.neighbours(via);
            carried[via] = terminals.get(via) ? 1 / paths[via] : 0;
            for (int after = 0; after < around.length; after++) {
                if (isStep(via, around[after], hops)) {
                    carried[via] += carried[around[after]];
                    for (int before = 0; before < around.length; before++) {
                        if (isStep(around[before], via, hops)) {
                            shares[via][before][after] += paths[around[before]] * carried[around[after]];
                        }
                    }
                }
            }
        }
    }

    private boolean isStep(int from, int to, int[] hops) {
        return hops[from] >= 0 && hops[to] == hops[from] + 1 && graph.leadsTo(from, to);
    }
}
