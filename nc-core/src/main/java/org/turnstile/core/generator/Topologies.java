package org.turnstile.core.generator;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.turnstile.core.topology.Port;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.Topology;

/** Families of topologies. Hosts are named {@code h0} and up. */
public final class Topologies {
    private Topologies() {}

    /** The three-tier fat tree of k-port switches, with k^3 / 4 hosts numbered by pod and then by edge switch. */
    public static Topology fatTree(int k, PortSettings settings) {
        if (k < 2 || k % 2 != 0) {
            throw new IllegalArgumentException("a fat tree needs an even k of 2 or more, not " + k);
        }
        int half = k / 2;
        Wiring wiring = new Wiring(() -> settings);
        for (int pod = 0; pod < k; pod++) {
            for (int i = 0; i < half; i++) {
                int number = pod * half + i;
                for (int j = 0; j < half; j++) {
                    wiring.host("h" + (number * half + j), "edge" + number)
                            .link("edge" + number, "agg" + (pod * half + j))
                            .link("agg" + number, "core" + (i * half + j));
                }
            }
        }
        return wiring.build();
    }

    /** A ring of three or more switches {@code s0} and up, with a host on each. */
    public static Topology ring(int switches, PortSettings settings) {
        Wiring wiring = new Wiring(() -> settings);
        for (int i = 0; i < switches; i++) {
            wiring.host("h" + i, "s" + i).link("s" + i, "s" + ((i + 1) % switches));
        }
        return wiring.build();
    }

    /**
     * A random tree of two or more switches {@code s0} and up, and further random links, each of which closes a loop or
     * runs parallel to another. Hosts are dealt out to the switches in turn.
     */
    public static Topology randomLooped(
            Random random, int switches, int furtherLinks, int hosts, Supplier<PortSettings> settings) {
        Wiring wiring = new Wiring(settings);
        for (int i = 1; i < switches; i++) {
            wiring.link("s" + random.nextInt(i), "s" + i);
        }
        for (int i = 0; i < furtherLinks; i++) {
            int one = random.nextInt(switches);
            wiring.link("s" + one, "s" + ((one + 1 + random.nextInt(switches - 1)) % switches));
        }
        for (int i = 0; i < hosts; i++) {
            wiring.host("h" + i, "s" + (i % switches));
        }
        return wiring.build();
    }

    /** The names of what is attached to the edge ports, in the order of the ports. */
    public static List<String> hosts(Topology topology) {
        return topology.ports().stream().filter(Port::isEdge).map(Port::to).collect(Collectors.toUnmodifiableList());
    }
}
