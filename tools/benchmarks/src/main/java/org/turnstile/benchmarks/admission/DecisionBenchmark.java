package org.turnstile.benchmarks.admission;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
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
import org.turnstile.core.admission.AdmissionState;
import org.turnstile.core.admission.Outcome;
import org.turnstile.core.contract.FlowRequest;

/** One decision on a loaded fat tree. The state is immutable, so every call meets the same one. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 5, time = 2)
public class DecisionBenchmark {
    private static final int REQUESTS = 1000;

    @Param("8")
    int k;

    @Param("10000")
    int flows;

    private AdmissionState state;
    private List<FlowRequest> requests;
    private int next;

    @Setup
    public void fill() {
        LoadedFatTree tree = LoadedFatTree.empty(k).filledTo(flows);
        state = tree.state();
        requests = Stream.generate(tree.requests()::next).limit(REQUESTS).toList();
    }

    @Benchmark
    public Outcome admit() {
        next = (next + 1) % REQUESTS;
        return state.admit(requests.get(next));
    }
}
