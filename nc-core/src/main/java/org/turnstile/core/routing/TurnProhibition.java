package org.turnstile.core.routing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/**
 * Weighted turn prohibition, after Starobinski, Karpovsky and Zakrevski (IEEE/ACM Transactions on Networking, 2003).
 *
 * <p>Switches are removed one by one, each prohibiting the turns through it between the neighbours that remain. The
 * next to go is the one that prohibits the least weight for what it permits. Where a removal splits the rest, one link
 * into each part keeps its turns, and in all parts but one the far end of that link is <em>special</em>: it goes last,
 * so that no route can enter a part there and come back.
 *
 * <p>Only two-way links take part. Their dependencies come out acyclic and the switches that they connect stay
 * connected. The cost is O(switches * links + turns).
 */
final class TurnProhibition {
    private static final int NONE = -1;

    private final SwitchGraph graph;
    private final TurnWeights weights;
    private final BitSet remaining = new BitSet();
    /** The weight of the turns through each switch, and of those that start there, among the remaining switches. */
    private final long[] through;

    private final long[] starting;
    /** For each switch, when it was removed. Those never removed come after all others. */
    private final int[] removedAt;
    /** For each switch, the neighbours between which turns stay permitted because its removal split the rest. */
    private final BitSet[] bridged;

    TurnProhibition(SwitchGraph graph, TurnWeights weights) {
        this.graph = graph;
        this.weights = weights;
        int count = graph.switchCount();
        through = new long[count];
        starting = new long[count];
        removedAt = new int[count];
        bridged = SwitchGraph.emptySets(count);
        Arrays.fill(removedAt, Integer.MAX_VALUE);
        remaining.set(0, count);
        for (int node = 0; node < count; node++) {
            countTurnsThrough(node, 1);
        }
        removeAll();
    }

    /** Whether a turn between two different two-way links is permitted. */
    boolean permits(int from, int via, int to) {
        return removedAt[from] < removedAt[via]
                || removedAt[to] < removedAt[via]
                || (bridged[via].get(from) && bridged[via].get(to));
    }

    private void removeAll() {
        Deque<Part> parts = new ArrayDeque<>();
        components(remaining).forEach(nodes -> parts.add(new Part(nodes, NONE)));
        int time = 0;
        while (!parts.isEmpty()) {
            Part part = parts.remove();
            if (part.nodes.cardinality() >= 3) {
                int node = cheapest(part);
                remove(node);
                removedAt[node] = time++;
                part.nodes.clear(node);
                parts.addAll(split(part, node));
            }
        }
    }

    private int cheapest(Part part) {
        return part.nodes.stream()
                .filter(node -> node != part.special)
                .boxed()
                .min(Comparator.<Integer>comparingDouble(
                                node -> (double) through[node] / (double) (through[node] + starting[node]))
                        .thenComparing(node -> part.special != NONE && graph.isTwoWay(node, part.special))
                        .thenComparing(Comparator.naturalOrder()))
                .orElseThrow();
    }

    private void remove(int node) {
        countTurnsThrough(node, -1);
        remaining.clear(node);
        for (int via : around(node)) {
            for (int other : around(via)) {
                long weight = weights.bothWays(node, via, other);
                through[via] -= weight;
                starting[other] -= weight;
            }
        }
    }

    private void countTurnsThrough(int via, int sign) {
        int[] ends = around(via);
        for (int i = 0; i < ends.length; i++) {
            for (int j = 0; j < i; j++) {
                long weight = sign * weights.bothWays(ends[i], via, ends[j]);
                through[via] += weight;
                starting[ends[i]] += weight;
                starting[ends[j]] += weight;
            }
        }
    }

    private List<Part> split(Part part, int removed) {
        List<BitSet> pieces = components(part.nodes);
        if (pieces.size() == 1) {
            return List.of(part);
        }
        List<Part> parts = new ArrayList<>();
        for (BitSet piece : pieces) {
            int gate = busiestGate(removed, piece);
            bridged[removed].set(gate);
            boolean inherits = part.special == NONE ? parts.isEmpty() : piece.get(part.special);
            parts.add(new Part(piece, inherits ? part.special : gate));
        }
        return parts;
    }

    /** The neighbour within a piece whose turns to the other pieces weigh most. */
    private int busiestGate(int removed, BitSet piece) {
        int[] ends = around(removed);
        return Arrays.stream(ends)
                .filter(piece::get)
                .boxed()
                .max(Comparator.<Integer>comparingLong(gate -> Arrays.stream(ends)
                                .filter(other -> !piece.get(other))
                                .mapToLong(other -> weights.bothWays(gate, removed, other))
                                .sum())
                        .thenComparing(Comparator.reverseOrder()))
                .orElseThrow();
    }

    private List<BitSet> components(BitSet nodes) {
        List<BitSet> components = new ArrayList<>();
        BitSet unseen = (BitSet) nodes.clone();
        int[] stack = new int[graph.switchCount()];
        while (!unseen.isEmpty()) {
            BitSet component = new BitSet();
            int size = 0;
            stack[size++] = unseen.nextSetBit(0);
            unseen.clear(stack[0]);
            while (size > 0) {
                int node = stack[--size];
                component.set(node);
                for (int next : graph.neighbours(node)) {
                    if (unseen.get(next) && graph.isTwoWay(node, next)) {
                        unseen.clear(next);
                        stack[size++] = next;
                    }
                }
            }
            components.add(component);
        }
        return components;
    }

    private int[] around(int node) {
        return Arrays.stream(graph.neighbours(node))
                .filter(other -> remaining.get(other) && graph.isTwoWay(node, other))
                .toArray();
    }

    /** Connected switches that remain, and the one of them that must go last. */
    private static final class Part {
        private final BitSet nodes;
        private final int special;

        Part(BitSet nodes, int special) {
            this.nodes = nodes;
            this.special = special;
        }
    }
}
