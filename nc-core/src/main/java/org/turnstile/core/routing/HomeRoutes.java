package org.turnstile.core.routing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * For each pair of edge ports, the shortest route that all sources of the destination share as far as they can.
 *
 * <p>The route is built from the destination backwards. Where several links into a switch are equally short, the place
 * of the outgoing port among its likes picks one, so each outgoing port is fed by a link of its own. Each destination
 * thus gets its own tree, however the switches are numbered, and in a fat tree no two share a link on the way down. Flows
 * that have merged onto one link are shaped by it, and hardly queue again.
 *
 * <p>Distances are computed once per source switch, in O(turns), and kept. Safe to share between threads.
 */
final class HomeRoutes {
    private static final int UNREACHABLE = Integer.MAX_VALUE;

    private final SwitchGraph graph;
    private final PermittedTurns turns;
    /** For each port, those that it may follow. */
    private final int[][] previous;

    private final AtomicReferenceArray<int[]> hopsFromSwitch;

    HomeRoutes(SwitchGraph graph, PermittedTurns turns) {
        this.graph = graph;
        this.turns = turns;
        this.hopsFromSwitch = new AtomicReferenceArray<>(graph.switchCount());
        List<List<Integer>> before = new ArrayList<>();
        for (int port = 0; port < graph.portCount(); port++) {
            before.add(new ArrayList<>());
        }
        for (int port = 0; port < graph.portCount(); port++) {
            for (int next : turns.next(port)) {
                before.get(next).add(port);
            }
        }
        previous = before.stream()
                .map(ports -> ports.stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
    }

    Optional<int[]> between(int ingress, int egress) {
        int[] hops = hopsFrom(graph.tail(ingress));
        if (hops[egress] == UNREACHABLE) {
            return Optional.empty();
        }
        int[] route = new int[hops[egress]];
        route[route.length - 1] = egress;
        for (int hop = route.length - 1; hop > 0; hop--) {
            int[] feeders = new int[previous[route[hop]].length];
            int count = 0;
            for (int port : previous[route[hop]]) {
                if (hops[port] == hop) {
                    feeders[count++] = port;
                }
            }
            route[hop - 1] = feeders[count == 1 ? 0 : placeAmongLikes(route[hop], feeders, count) % count];
        }
        return Optional.of(route);
    }

    /** Counts the earlier ports of the same switch that do not lead back toward the feeders. */
    private int placeAmongLikes(int port, int[] feeders, int count) {
        int place = 0;
        for (int other : graph.exits(graph.tail(port))) {
            boolean back = false;
            for (int index = 0; index < count; index++) {
                back |= graph.head(other) == graph.tail(feeders[index]);
            }
            place += other < port && !back ? 1 : 0;
        }
        return place;
    }

    /** For each port, the fewest hops from a switch up to and including it. */
    private int[] hopsFrom(int source) {
        int[] hops = hopsFromSwitch.get(source);
        if (hops == null) {
            hops = new int[graph.portCount()];
            Arrays.fill(hops, UNREACHABLE);
            for (int port : graph.exits(source)) {
                hops[port] = 1;
            }
            for (int place = 0; place < hops.length; place++) {
                int port = turns.portAt(place);
                for (int next : turns.next(port)) {
                    hops[next] = hops[port] == UNREACHABLE ? hops[next] : Math.min(hops[next], hops[port] + 1);
                }
            }
            hopsFromSwitch.set(source, hops);
        }
        return hops;
    }
}
