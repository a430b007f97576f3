package org.turnstile.benchmarks.papers;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.analysis.Method;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Flow;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Server;
import org.turnstile.simulator.servers.Discipline;
import org.turnstile.simulator.servers.Packet;
import org.turnstile.simulator.servers.Queue;
import org.turnstile.simulator.servers.Shaper;
import org.turnstile.simulator.servers.Simulation;
import org.turnstile.simulator.servers.SlottedPace;
import org.turnstile.simulator.servers.Sources;
import org.turnstile.simulator.servers.Station;

/** Table 1 of the non-FIFO paper: one flow over time-division servers whose pauses grow along the path. Data is in packets. */
record SlottedTandem(int servers, double utilisation) {
    private static final double LINE_RATE = 200;
    private static final double ON = 0.02;
    private static final double LAST_OFF = 0.02;
    private static final double OFF_STEP = 0.002;
    private static final double BURST = 20;
    private static final double PEAK = 100;
    private static final double MEAN_ON = 1.0 / 20;
    private static final double MEAN_OFF = 3.0 / 20;
    private static final double SECONDS = 10;

    double bound(Multiplexing order, Method method) {
        Network.Builder builder = Network.builder().storeAndForward(true);
        for (int server = 0; server < servers; server++) {
            builder.addServer(
                    Server.queue("s" + server, order, ServiceCurve.rateLatency(meanRate(server), off(server))));
        }
        int[] path = IntStream.range(0, servers).toArray();
        builder.addFlow(
                Flow.of("flow", ArrivalCurve.tokenBucket(rate(), BURST), path).withMaxPacket(1));
        return method.on(builder.build()).delay(0, Budget.unlimited()).delay();
    }

    /** The longest delay of one run, in which every server's slots have a random phase. */
    double worstDelay(Discipline discipline, boolean greedy, long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        List<Station> stations = new ArrayList<>();
        for (int server = 0; server < servers; server++) {
            stations.add(new Queue(new SlottedPace(LINE_RATE, ON, off(server), -random.nextDouble()), discipline));
        }
        List<Packet> offered = greedy
                ? Sources.greedy(0, () -> 1, rate(), 0, BURST + rate() * SECONDS)
                : Sources.markovOnOff(0, PEAK, MEAN_ON, MEAN_OFF, SECONDS, random);
        Simulation.Flow flow = new Simulation.Flow(
                List.of(IntStream.range(0, servers).boxed().toList()),
                offered,
                new Shaper(List.of(new Shaper.Bucket(rate(), BURST))));
        return new Simulation(stations, List.of(flow), seed).delay(0);
    }

    private double rate() {
        return utilisation * meanRate(servers - 1);
    }

    private double off(int server) {
        return LAST_OFF - (servers - 1 - server) * OFF_STEP;
    }

    private double meanRate(int server) {
        return LINE_RATE * ON / (ON + off(server));
    }
}
