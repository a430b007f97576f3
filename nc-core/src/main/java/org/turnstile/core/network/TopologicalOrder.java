package org.turnstile.core.network;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Orders servers so that traffic only moves forward, by a depth-first search upstream that keeps its own stack. */
final class TopologicalOrder {
    private TopologicalOrder() {}

    static List<Integer> of(List<Server> servers, List<List<Visit>> visits) {
        List<Integer> order = new ArrayList<>(servers.size());
        boolean[] placed = new boolean[servers.size()];
        boolean[] open = new boolean[servers.size()];
        int[] examined = new int[servers.size()];
        List<Integer> stack = new ArrayList<>();
        for (int root = 0; root < servers.size(); root++) {
            if (!placed[root]) {
                stack.add(root);
            }
            while (!stack.isEmpty()) {
                int server = stack.get(stack.size() - 1);
                open[server] = true;
                if (examined[server] == visits.get(server).size()) {
                    placed[server] = true;
                    order.add(stack.remove(stack.size() - 1));
                    continue;
                }
                int upstream = visits.get(server).get(examined[server]++).previousServer();
                if (upstream >= 0 && !placed[upstream]) {
                    if (open[upstream]) {
                        throw cycle(servers, stack.subList(stack.indexOf(upstream), stack.size()));
                    }
                    stack.add(upstream);
                }
            }
        }
        return List.copyOf(order);
    }

    private static CyclicNetworkException cycle(List<Server> servers, List<Integer> againstTraffic) {
        List<String> names = new ArrayList<>();
        againstTraffic.forEach(server -> names.add(servers.get(server).name()));
        Collections.reverse(names.subList(1, names.size()));
        return new CyclicNetworkException(names);
    }
}
