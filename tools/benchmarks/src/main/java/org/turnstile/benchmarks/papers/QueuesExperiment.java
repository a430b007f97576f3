package org.turnstile.benchmarks.papers;

import com.google.auto.service.AutoService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.turnstile.adapter.text.Table;
import org.turnstile.benchmarks.Plot;
import org.turnstile.benchmarks.Subcommand;
import org.turnstile.core.analysis.Method;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.simulator.servers.Discipline;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Section 5 of Schmitt, Gollan, Bondorf and Martinovic's non-FIFO paper. It exits with 1 if a run breaks its bound. */
@AutoService(Subcommand.class)
@Command(name = "queues", description = "Simulated queue disciplines against the FIFO and non-FIFO bounds.")
public final class QueuesExperiment implements Subcommand {
    private static final int SERVERS = 10;

    private record Strategy(String name, Discipline discipline, Multiplexing order) {
        static Strategy reordering(String name, Discipline discipline) {
            return new Strategy(name, discipline, Multiplexing.REORDERING);
        }
    }

    private static final List<Strategy> STRATEGIES = List.of(
            new Strategy("FIFO", Discipline.fifo(), Multiplexing.FIFO),
            Strategy.reordering("random of 2", Discipline.windowedRandom(2)),
            Strategy.reordering("random of 8", Discipline.windowedRandom(8)),
            Strategy.reordering("LIFO", Discipline.lifo()),
            Strategy.reordering("shortest in system", Discipline.shortestInSystem()));

    @Spec
    private CommandSpec spec;

    @Option(names = "--runs", description = "Runs for each point (default: ${DEFAULT-VALUE}).")
    private int runs = 100;

    @Option(names = "--plots", paramLabel = "FOLDER", description = "Where the plots go (default: ${DEFAULT-VALUE}).")
    private Path folder = Path.of("target");

    private int violations;

    @Override
    public Integer call() throws IOException {
        if (runs < 1) {
            throw new ParameterException(spec.commandLine(), "--runs must be at least 1");
        }
        printTable(new SlottedTandem(SERVERS, 0.5));
        double[] percentages =
                IntStream.rangeClosed(1, 9).mapToDouble(step -> 10.0 * step).toArray();
        plot(
                        "Ten servers, greedy source",
                        "utilisation (%)",
                        percentages,
                        percent -> new SlottedTandem(SERVERS, percent / 100))
                .save(folder.resolve("queues-load.png"));
        double[] lengths = IntStream.rangeClosed(1, SERVERS).asDoubleStream().toArray();
        plot("60% utilisation, greedy source", "servers", lengths, servers -> new SlottedTandem((int) servers, 0.6))
                .save(folder.resolve("queues-length.png"));
        spec.commandLine().getOut().println("Points with a run above the bound for its discipline: " + violations);
        return violations == 0 ? 0 : 1;
    }

    private void printTable(SlottedTandem tandem) {
        Table table = new Table("queue", "on-off source (s)", "greedy source (s)", "greedy, worst run (s)");
        for (Strategy strategy : STRATEGIES) {
            DoubleSummaryStatistics greedy = simulate(tandem, strategy, true);
            table.row(
                    strategy.name(),
                    seconds(simulate(tandem, strategy, false).getAverage()),
                    seconds(greedy.getAverage()),
                    seconds(greedy.getMax()));
        }
        table.lines().forEach(spec.commandLine().getOut()::println);
        spec.commandLine()
                .getOut()
                .println("Bounds: FIFO " + seconds(tandem.bound(Multiplexing.FIFO, Method.BEST))
                        + " s, non-FIFO " + seconds(tandem.bound(Multiplexing.REORDERING, Method.BEST))
                        + " s, additive non-FIFO " + seconds(tandem.bound(Multiplexing.REORDERING, Method.TFA)) + " s");
    }

    private Plot plot(String title, String axis, double[] x, DoubleFunction<SlottedTandem> tandem) {
        Plot plot = new Plot(title, axis, "longest delay (s)");
        plot.line(
                "non-FIFO bound",
                x,
                Arrays.stream(x)
                        .map(at -> tandem.apply(at).bound(Multiplexing.REORDERING, Method.BEST))
                        .toArray());
        plot.line(
                "FIFO bound",
                x,
                Arrays.stream(x)
                        .map(at -> tandem.apply(at).bound(Multiplexing.FIFO, Method.BEST))
                        .toArray());
        for (Strategy strategy : STRATEGIES) {
            plot.points(
                    strategy.name(),
                    x,
                    Arrays.stream(x)
                            .map(at ->
                                    simulate(tandem.apply(at), strategy, true).getAverage())
                            .toArray());
        }
        return plot;
    }

    private DoubleSummaryStatistics simulate(SlottedTandem tandem, Strategy strategy, boolean greedy) {
        DoubleSummaryStatistics delays = LongStream.range(0, runs)
                .mapToDouble(seed -> tandem.worstDelay(strategy.discipline(), greedy, seed))
                .summaryStatistics();
        violations += delays.getMax() > tandem.bound(strategy.order(), Method.BEST) ? 1 : 0;
        return delays;
    }

    private static String seconds(double value) {
        return String.format(Locale.ROOT, "%.3f", value);
    }
}
