package org.turnstile.benchmarks.papers;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.turnstile.core.generator.Wiring;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.Topology;

/**
 * The PMOO paper's topology: ten domains of ten routers, each level grown node by node by Waxman's model, and one to
 * five hosts on three routers of each domain. The paper does not say how many links a new node brings; here it is two.
 */
final class WaxmanTopology {
    private static final int NODES = 10;
    private static final int LINKS_PER_NODE = 2;
    private static final int ACCESS_ROUTERS = 3;
    private static final int MOST_HOSTS = 5;
    private static final double ALPHA = 0.15;
    private static final double BETA = 0.2;

    private record Edge(int from, int to) {}

    private WaxmanTopology() {}

    static Topology generate(Random random) {
        PortSettings settings = PortSettings.builder().rate(1e9).build();
        Wiring wiring = new Wiring(() -> settings);
        int hosts = 0;
        for (int domain = 0; domain < NODES; domain++) {
            for (Edge edge : grow(random)) {
                wiring.link(router(domain, edge.from()), router(domain, edge.to()));
            }
            List<Integer> routers =
                    new ArrayList<>(IntStream.range(0, NODES).boxed().toList());
            Collections.shuffle(routers, random);
            for (int access : routers.subList(0, ACCESS_ROUTERS)) {
                for (int count = 1 + random.nextInt(MOST_HOSTS); count > 0; count--) {
                    wiring.host("h" + hosts++, router(domain, access));
                }
            }
        }
        for (Edge edge : grow(random)) {
            wiring.link(router(edge.from(), random.nextInt(NODES)), router(edge.to(), random.nextInt(NODES)));
        }
        return wiring.build();
    }

    private static List<Edge> grow(Random random) {
        double[] x = random.doubles(NODES).toArray();
        double[] y = random.doubles(NODES).toArray();
        List<Edge> edges = new ArrayList<>();
        for (int node = 1; node < NODES; node++) {
            int wanted = edges.size() + Math.min(node, LINKS_PER_NODE);
            while (edges.size() < wanted) {
                Edge edge = new Edge(node, random.nextInt(node));
                double distance = Math.hypot(x[node] - x[edge.to()], y[node] - y[edge.to()]) / Math.sqrt(2);
                if (!edges.contains(edge) && random.nextDouble() < ALPHA * Math.exp(-distance / BETA)) {
                    edges.add(edge);
                }
            }
        }
        return edges;
    }

    private static String router(int domain, int index) {
        return "r" + domain + "." + index;
    }
}
