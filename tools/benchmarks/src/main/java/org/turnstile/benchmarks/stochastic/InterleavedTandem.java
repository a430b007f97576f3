package org.turnstile.benchmarks.stochastic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.turnstile.core.stochastic.Envelopes;
import org.turnstile.core.stochastic.RandomNetwork;
import org.turnstile.simulator.random.Samples;
import org.turnstile.simulator.random.SlottedNetwork;

/** Slotted servers in a line: one flow crosses them all, and one cross flow each adjacent pair. */
record InterleavedTandem(int servers) {
    private static final double RATE = 2;
    private static final double MEAN = 0.5;

    RandomNetwork network() {
        return RandomNetwork.of(
                Collections.nCopies(servers, RandomNetwork.Server.link(RATE)),
                paths().stream()
                        .map(path -> RandomNetwork.Flow.of(path, Envelopes.iidExponential(MEAN), 1, 0))
                        .toList());
    }

    Samples simulate(int slots) {
        SplittableRandom random = new SplittableRandom(servers);
        double[] rates = new double[servers];
        Arrays.fill(rates, RATE);
        return SlottedNetwork.virtualDelays(
                rates,
                paths().stream()
                        .map(path -> new SlottedNetwork.Flow(path, SlottedNetwork.exponential(random.split(), MEAN)))
                        .toList(),
                slots);
    }

    private List<List<Integer>> paths() {
        List<List<Integer>> paths = new ArrayList<>();
        paths.add(IntStream.range(0, servers).boxed().toList());
        IntStream.range(1, servers).forEach(server -> paths.add(List.of(server - 1, server)));
        return paths;
    }
}
