package org.turnstile.core.routing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Adds to acyclic turns those of short paths between given switches.
 *
 * <p>A path closes no cycle exactly if none of its links leads back to an earlier one. The search is breadth-first and
 * tries each link after one beginning only, so it can miss a path.
 */
final class Reconnection {
    private static final int UNSEEN = -2;
    private static final int START = -1;

    private final SwitchGraph graph;
    private final AcyclicTurns turns;
    private final BitSet[] ancestors;
    private final int[][] linksAfter;
    /** For each link, the one before it on the path from the present source. */
    private final int[] before;

    private final BitSet[] taken;
    private final List<int[]> needed = new ArrayList<>();

    private Reconnection(SwitchGraph graph, AcyclicTurns turns) {
        this.graph = graph;
        this.turns = turns;
        ancestors = turns.ancestors();
        linksAfter = IntStream.range(0, graph.portCount())
                .mapToObj(port -> graph.linksAfter(port).toArray())
                .toArray(int[][]::new);
        before = new int[graph.portCount()];
        taken = SwitchGraph.emptySets(graph.portCount());
    }

    /**
     * Connects each switch to as many of its targets as it can, and returns the turns of the paths. Switches with edge
     * ports go first, since flows start there.
     */
    static List<int[]> connect(SwitchGraph graph, AcyclicTurns turns, BitSet[] targets) {
        if (Arrays.stream(targets).allMatch(BitSet::isEmpty)) {
            return List.of();
        }
        Reconnection search = new Reconnection(graph, turns);
        for (boolean edge : new boolean[] {true, false}) {
            for (int source = 0; source < targets.length; source++) {
                if (graph.hasEdgePort(source) == edge) {
                    search.connect(source, (BitSet) targets[source].clone());
                }
            }
        }
        return search.needed;
    }

    private void connect(int source, BitSet missing) {
        Arrays.fill(before, UNSEEN);
        int[] open = new int[before.length];
        int size = 0;
        for (int link : graph.exits(source)) {
            if (graph.isLink(link)) {
                before[link] = START;
                open[size++] = link;
            }
        }
        for (int place = 0; place < size && !missing.isEmpty(); place++) {
            int last = open[place];
            if (missing.get(graph.head(last)) && take(last)) {
                missing.clear(graph.head(last));
            }
            for (int next : linksAfter[last]) {
                if (before[next] == UNSEEN && mayFollow(last, next)) {
                    before[next] = last;
                    open[size++] = next;
                }
            }
        }
    }

    private boolean mayFollow(int last, int next) {
        for (int link = last; link != START; link = before[link]) {
            if (ancestors[link].get(next) || graph.tail(link) == graph.head(next)) {
                return false;
            }
        }
        return true;
    }

    /** Adds the path that ends with a link. Paths taken since it was found may stand in its way. */
    private boolean take(int last) {
        for (int link = last; before[link] != START; link = before[link]) {
            int first = before[link];
            if (!taken[first].get(link)) {
                int[] turn = {first, link};
                if (!turns.add(turn)) {
                    return false;
                }
                taken[first].set(link);
                needed.add(turn);
                inherit(first, link);
            }
        }
        return true;
    }

    private void inherit(int first, int second) {
        for (BitSet ofPort : ancestors) {
            if (ofPort.get(second) && !ofPort.get(first)) {
                ofPort.or(ancestors[first]);
            }
        }
    }
}
