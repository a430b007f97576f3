package org.turnstile.core.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Visit;

/** One copy of a server in a network that is unfolded into a tree around the route of a flow. */
final class TreeNode {
    final int server;
    final @Nullable TreeNode parent;
    /** The flow of interest, if this copy is on its route. */
    final @Nullable Visit own;
    /** The inflows that are not unfolded: sources, and links that are cut. */
    final List<Inflow> entries = new ArrayList<>();
    /** The inflow of the parent that this copy sends; null at the root. */
    final @Nullable Inflow sends;

    private final int hop;
    /** The number of servers between this one and the route, itself included. */
    private final int distance;

    private final Map<Visit, Integer> reach = new HashMap<>();

    private TreeNode(int server, @Nullable TreeNode parent, @Nullable Inflow sends, List<Visit> route, int hop) {
        this.server = server;
        this.parent = parent;
        this.sends = sends;
        this.hop = hop;
        own = hop >= 0 ? route.get(hop) : null;
        distance = parent == null || hop >= 0 ? 0 : parent.distance + 1;
        if (parent != null && sends != null) {
            sends.visits().forEach(visit -> reach.put(visit.previous(), parent.reach(visit) + 1));
        }
    }

    /** The copies up to a distance from the route, each after its parent; none if they have too many variables. */
    static List<TreeNode> unfold(Network network, List<Visit> route, int maxDistance, int maxVariables) {
        int last = route.size() - 1;
        List<TreeNode> nodes =
                new ArrayList<>(List.of(new TreeNode(route.get(last).server(), null, null, route, last)));
        long variables = route.size();
        for (int i = 0; i < nodes.size(); i++) {
            TreeNode node = nodes.get(i);
            variables++;
            for (Inflow inflow : Inflow.split(network, network.visitsAt(node.server))) {
                boolean onRoute = node.own != null && node.hop > 0 && inflow.from() == node.own.previousServer();
                if (onRoute || (inflow.from() >= 0 && node.distance < maxDistance)) {
                    nodes.add(new TreeNode(inflow.from(), node, inflow, route, onRoute ? node.hop - 1 : -1));
                } else {
                    node.entries.add(inflow);
                    for (int further : node.crossByReach(inflow).keySet()) {
                        variables += further + 1;
                    }
                }
            }
            if (variables > maxVariables) {
                return List.of();
            }
        }
        return nodes;
    }

    /** Whether a link into this copy is cut. */
    boolean isCut() {
        return entries.stream().anyMatch(inflow -> inflow.from() >= 0);
    }

    /** How many more copies a flow passes on its way towards the root. */
    int reach(Visit visit) {
        return reach.getOrDefault(visit, 0);
    }

    /** The cross flows of an inflow by their reach. Those of one reach act as one flow. */
    NavigableMap<Integer, List<Visit>> crossByReach(Inflow inflow) {
        NavigableMap<Integer, List<Visit>> groups = new TreeMap<>();
        for (Visit visit : inflow.visits()) {
            if (!visit.equals(own)) {
                groups.computeIfAbsent(reach(visit), key -> new ArrayList<>()).add(visit);
            }
        }
        return groups;
    }
}
