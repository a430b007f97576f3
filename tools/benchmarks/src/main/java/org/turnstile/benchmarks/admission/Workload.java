package org.turnstile.benchmarks.admission;

import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.Traffic;
import org.turnstile.core.generator.Topologies;
import org.turnstile.core.topology.Topology;

/** Endless requests for 5 Mb/s with a burst of one 1500 B packet, between random hosts. */
enum Workload {
    /** Every deadline is 20 ms. */
    UNIFORM,
    /** Deadlines of 2, 5, 10, 20 and 50 ms are equally likely. */
    MIXED;

    private static final double PACKET = 1500 * 8;
    private static final double[] MIXED_DEADLINES = {2e-3, 5e-3, 10e-3, 20e-3, 50e-3};

    Iterator<FlowRequest> requests(Topology topology, long seed) {
        List<String> hosts = Topologies.hosts(topology);
        Random random = new Random(seed);
        return IntStream.iterate(0, number -> number + 1)
                .mapToObj(number -> request("f" + number, hosts, random))
                .iterator();
    }

    private FlowRequest request(String id, List<String> hosts, Random random) {
        int source = random.nextInt(hosts.size());
        int destination = source;
        while (destination == source) {
            destination = random.nextInt(hosts.size());
        }
        return FlowRequest.builder()
                .id(id)
                .source(hosts.get(source))
                .destination(hosts.get(destination))
                .traffic(Traffic.tokenBucket(5e6, PACKET, PACKET, PACKET))
                .deadline(this == UNIFORM ? 20e-3 : MIXED_DEADLINES[random.nextInt(MIXED_DEADLINES.length)])
                .build();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
