package org.turnstile.core.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Flow;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Server;

/** Random feed-forward networks. A seed gives the same network in any units and any order of its parts. */
record RandomNetworks(int servers, int flows, int pieces, boolean mixed) {
    /** Fluid networks of arbitrary multiplexing. */
    static RandomNetworks blind(int servers, int flows, int pieces) {
        return new RandomNetworks(servers, flows, pieces, false);
    }

    /** Networks with every kind of server, lines, multicast and packets. */
    static RandomNetworks mixed(int servers, int flows) {
        return new RandomNetworks(servers, flows, 2, true);
    }

    Network draw(long seed) {
        return draw(seed, 1, 1, 0);
    }

    /** With times and amounts multiplied, and with servers and flows shuffled unless the order is zero. */
    Network draw(long seed, double time, double data, long order) {
        Random random = new Random(seed);
        List<Integer> index =
                new ArrayList<>(IntStream.range(0, servers).boxed().toList());
        if (order != 0) {
            Collections.shuffle(index, new Random(order));
        }
        double[] load = new double[servers];
        List<Flow> allFlows = new ArrayList<>();
        for (int i = 0; i < flows; i++) {
            double rate = random.nextInt(12) == 0 ? 0 : 0.1 + random.nextDouble();
            double burst = random.nextInt(12) == 0 ? 0 : 5 * random.nextDouble();
            ArrivalCurve curve = ArrivalCurve.tokenBucket(rate * data / time, burst * data);
            double peak = rate;
            for (int piece = random.nextInt(pieces); piece > 0; piece--) {
                peak *= 1.2 + 2 * random.nextDouble();
                burst *= 0.2 + 0.6 * random.nextDouble();
                curve = curve.min(ArrivalCurve.tokenBucket(peak * data / time, burst * data));
            }
            int first = random.nextInt(servers);
            Flow flow = Flow.of("f" + i, curve, path(random, first, rate, load, index));
            if (mixed && random.nextInt(5) == 0) {
                flow = flow.withPath(path(random, first, rate, load, index));
            }
            allFlows.add(flow.withMaxPacket(burst * data / 2));
        }
        Server[] allServers = new Server[servers];
        for (int i = 0; i < servers; i++) {
            allServers[index.get(i)] =
                    server(random, "s" + i, (load[i] + 0.1) / (0.2 + 0.75 * random.nextDouble()), time, data);
        }
        if (order != 0) {
            Collections.shuffle(allFlows, new Random(order));
        }
        Network.Builder builder = Network.builder().storeAndForward(mixed && random.nextBoolean());
        List.of(allServers).forEach(builder::addServer);
        allFlows.forEach(builder::addFlow);
        return builder.build();
    }

    private int[] path(Random random, int first, double rate, double[] load, List<Integer> index) {
        List<Integer> path = new ArrayList<>();
        int length = 1 + random.nextInt(6);
        for (int at = first; at < servers && path.size() < length; at += 1 + random.nextInt(1 + servers / 5)) {
            load[at] += rate;
            path.add(index.get(at));
        }
        return path.stream().mapToInt(Integer::intValue).toArray();
    }

    private Server server(Random random, String name, double rate, double time, double data) {
        double scaledRate = rate * data / time;
        double latency = (random.nextInt(8) == 0 ? 0 : random.nextDouble()) * time;
        ServiceCurve curve = ServiceCurve.rateLatency(scaledRate, latency);
        for (int piece = random.nextInt(pieces); piece > 0; piece--) {
            curve = curve.max(ServiceCurve.rateLatency(
                    scaledRate * (0.3 + 0.6 * random.nextDouble()), latency * random.nextDouble() / 2));
        }
        if (!mixed) {
            return Server.queue(name, Multiplexing.ARBITRARY, curve);
        }
        Multiplexing multiplexing = Multiplexing.values()[Math.max(0, random.nextInt(5) - 2)];
        return switch (random.nextInt(8)) {
            case 0 -> Server.delay(name, latency);
            case 1 -> Server.shaper(name, ArrivalCurve.tokenBucket(scaledRate, 3 * data));
            case 2, 3 -> Server.queue(name, multiplexing, curve);
            default -> Server.queue(name, multiplexing, curve).withLine(1.25 * scaledRate);
        };
    }
}
