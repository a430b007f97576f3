package org.turnstile.benchmarks.papers;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.MaximumService;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Flow;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Server;
import org.turnstile.core.routing.PermittedTurns;
import org.turnstile.core.topology.Topology;

/** One replication of the PMOO paper's section 5.1: a flow from every host to a random other, on a shortest permitted path. */
final class PmooWorkload {
    private static final double RATE = 10e6;
    private static final double LATENCY = 0.010;
    private static final double MARGIN = 1.1;
    private static final int SPEEDS = 3;

    private final long seed;
    private final int ports;
    private final List<int[]> paths = new ArrayList<>();

    PmooWorkload(long seed) {
        this.seed = seed;
        Random random = new Random(seed);
        Topology topology = WaxmanTopology.generate(random);
        PermittedTurns turns = PermittedTurns.of(topology);
        ports = topology.ports().size();
        int[] hosts = IntStream.range(0, ports)
                .filter(port -> topology.ports().get(port).isEdge())
                .toArray();
        for (int source = 0; source < hosts.length; source++) {
            int sink = (source + 1 + random.nextInt(hosts.length - 1)) % hosts.length;
            paths.add(shortestPath(turns, hosts[source], hosts[sink]));
        }
    }

    /** Each flow's burst is what its rate sends in one of the given times. */
    Network network(double[] burstSeconds, boolean maximumService) {
        double[] loads = new double[ports];
        paths.stream().flatMapToInt(Arrays::stream).forEach(port -> loads[port] += RATE);
        double busiest = Arrays.stream(loads).max().orElseThrow();
        Network.Builder builder = Network.builder();
        for (int port = 0; port < ports; port++) {
            double rate = MARGIN * busiest / SPEEDS * Math.max(1, Math.ceil(SPEEDS * loads[port] / busiest));
            Server server = Server.queue("p" + port, Multiplexing.ARBITRARY, ServiceCurve.rateLatency(rate, LATENCY));
            builder.addServer(
                    maximumService
                            ? server.withMaximumService(MaximumService.of(ArrivalCurve.tokenBucket(rate, 0), 0))
                            : server);
        }
        Random random = new Random(seed);
        for (int flow = 0; flow < paths.size(); flow++) {
            double burst = RATE * burstSeconds[random.nextInt(burstSeconds.length)];
            builder.addFlow(Flow.of("f" + flow, ArrivalCurve.tokenBucket(RATE, burst), paths.get(flow)));
        }
        return builder.build();
    }

    private static int[] shortestPath(PermittedTurns turns, int source, int sink) {
        Map<Integer, int[]> reached = new HashMap<>();
        Deque<int[]> open = new ArrayDeque<>();
        open.add(new int[0]);
        while (!reached.containsKey(sink)) {
            int[] path = open.remove();
            for (int next : path.length == 0 ? turns.first(source) : turns.next(path[path.length - 1])) {
                int[] longer = Arrays.copyOf(path, path.length + 1);
                longer[path.length] = next;
                if (reached.putIfAbsent(next, longer) == null) {
                    open.add(longer);
                }
            }
        }
        return reached.get(sink);
    }
}
