package org.turnstile.benchmarks.stochastic;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.turnstile.core.stochastic.RandomNetwork;
import org.turnstile.core.stochastic.StochasticPmoo;
import org.turnstile.core.stochastic.TailBound;

/** One fully optimised PMOO bound on an interleaved tandem, from the network to the least number of slots. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class StochasticBoundBenchmark {
    @Param({"3", "6", "12"})
    public int servers;

    private RandomNetwork network;

    @Setup
    public void build() {
        network = new InterleavedTandem(servers).network();
    }

    @Benchmark
    public TailBound optimise() {
        return StochasticPmoo.withMartingale().slottedDelay(network, 1e-6);
    }
}
