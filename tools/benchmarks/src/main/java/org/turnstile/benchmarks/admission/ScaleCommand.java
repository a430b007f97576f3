package org.turnstile.benchmarks.admission;

import com.google.auto.service.AutoService;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.turnstile.adapter.text.Table;
import org.turnstile.benchmarks.Subcommand;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.Traffic;
import org.turnstile.core.contract.Units;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Times Turnstile's decisions, and weighs its state, on large fat trees that already hold many flows. */
@AutoService(Subcommand.class)
@Command(
        name = "scale",
        description = "Time per decision and heap per flow on fat trees of 10 Gb/s links.",
        showDefaultValues = true,
        sortOptions = false)
public final class ScaleCommand implements Subcommand {
    private static final int COLLECTIONS = 4;

    @Spec
    CommandSpec spec;

    @Option(names = "--sizes", split = ",", paramLabel = "K=FLOWS", description = "Fat trees and their flows.")
    Map<Integer, Integer> sizes = new LinkedHashMap<>();

    @Option(names = "--samples", paramLabel = "N", description = "Requests of each kind to time.")
    int samples = 1000;

    public ScaleCommand() {
        sizes.put(8, 10_000);
        sizes.put(16, 100_000);
    }

    @Override
    public Integer call() {
        if (samples < 1 || sizes.entrySet().stream().anyMatch(size -> !isValid(size.getKey(), size.getValue()))) {
            throw new ParameterException(
                    spec.commandLine(), "k must be even and 4 or more; flows and samples 1 or more");
        }
        Table states = new Table("k", "flows", "refused on the way", "time to fill", "heap per flow");
        Table times = new Table("k", "requests", "answer", "count", "median", "p99");
        sizes.forEach((k, flows) -> {
            spec.commandLine().getErr().println("filling k = " + k + " with " + flows + " flows");
            time(k, fill(k, flows, states), times);
        });
        states.lines().forEach(spec.commandLine().getOut()::println);
        spec.commandLine().getOut().println();
        times.lines().forEach(spec.commandLine().getOut()::println);
        return ExitCode.OK;
    }

    private static boolean isValid(int k, int flows) {
        return k >= 4 && k % 2 == 0 && flows >= 1;
    }

    private static LoadedFatTree fill(int k, int flows, Table table) {
        LoadedFatTree tree = LoadedFatTree.empty(k);
        long empty = heap();
        long start = System.nanoTime();
        tree = tree.filledTo(flows);
        double seconds = (System.nanoTime() - start) / 1e9;
        double perFlow = (double) (heap() - empty) / tree.state().size();
        table.row(k, tree.state().size(), tree.refused(), Units.time(seconds), Units.size(8 * perFlow));
        return tree;
    }

    private void time(int k, LoadedFatTree tree, Table table) {
        Random random = new Random(1);
        report(k, "as before", probe(tree, request -> request), table);
        report(k, "demanding", probe(tree, request -> demanding(request, random)), table);
        report(k, "to one host", crowd(tree, false), table);
        report(k, "to one host, with moves", crowd(tree, true), table);
    }

    /** Each request meets the same state. */
    private Fill probe(LoadedFatTree tree, UnaryOperator<FlowRequest> change) {
        Timings admissions = new Timings();
        Timings refusals = new Timings();
        for (int i = 0; i < samples; i++) {
            FlowRequest request = change.apply(tree.requests().next());
            long start = System.nanoTime();
            (tree.state().admit(request).decision().admitted() ? admissions : refusals).addSince(start);
        }
        return new Fill(0, admissions, refusals);
    }

    /** Fills the way to one host, so that refusals are narrow ones, which cost most. */
    private Fill crowd(LoadedFatTree tree, boolean moving) {
        Iterator<FlowRequest> requests = Stream.generate(tree.requests()::next)
                .filter(request -> !request.source().equals("h0"))
                .map(request -> request.toBuilder().destination("h0").build())
                .iterator();
        return Fill.run(new TurnstileAdmitter(tree.state(), moving), requests, Math.max(1, samples / 5));
    }

    /** Log-uniform: 5 Mb/s to 10 Gb/s, bursts of 1 to 100 packets, and deadlines of 10 us to 20 ms. */
    private static FlowRequest demanding(FlowRequest request, Random random) {
        double packet = request.traffic().maxPacket();
        double rate = request.traffic().sustained().rate() * Math.pow(2000, random.nextDouble());
        return request.toBuilder()
                .traffic(Traffic.tokenBucket(rate, packet * Math.pow(100, random.nextDouble()), packet, packet))
                .deadline(request.deadline() / Math.pow(2000, random.nextDouble()))
                .build();
    }

    private static void report(int k, String kind, Fill fill, Table table) {
        row(k, kind, "admitted", fill.admissions(), table);
        row(k, kind, "refused", fill.refusals(), table);
    }

    private static void row(int k, String kind, String answer, Timings timings, Table table) {
        if (timings.count() > 0) {
            table.row(k, kind, answer, timings.count(), timings.show(0.5), timings.show(0.99));
        }
    }

    /** One collection can leave garbage behind, to save itself the compaction. */
    private static long heap() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        for (int i = 0; i < COLLECTIONS; i++) {
            memory.gc();
        }
        return memory.getHeapMemoryUsage().getUsed();
    }
}
