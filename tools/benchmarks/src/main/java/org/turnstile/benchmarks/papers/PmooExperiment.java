package org.turnstile.benchmarks.papers;

import com.google.auto.service.AutoService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.turnstile.adapter.text.Table;
import org.turnstile.benchmarks.Plot;
import org.turnstile.benchmarks.Subcommand;
import org.turnstile.core.analysis.Analysis;
import org.turnstile.core.analysis.BestBounds;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.analysis.Method;
import org.turnstile.core.analysis.PmooAnalysis;
import org.turnstile.core.analysis.SeparatedFlowAnalysis;
import org.turnstile.core.analysis.TotalFlowAnalysis;
import org.turnstile.core.network.Network;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Section 5 of Schmitt, Zdarsky and Martinovic's PMOO paper. */
@AutoService(Subcommand.class)
@Command(name = "pmoo", description = "PMOO against SFA on turn-prohibited networks of 100 routers.")
public final class PmooExperiment implements Subcommand {
    private static final double[] LOW_BURSTS = {0.05};
    private static final double[] HIGH_BURSTS = {0.05, 0.25, 0.5};

    private record Variant(String name, boolean maximumService, Function<Network, BestBounds> bounds) {
        static Variant of(String name, boolean maximumService, Function<TotalFlowAnalysis, Analysis> analysis) {
            return new Variant(
                    name,
                    maximumService,
                    network -> new BestBounds(network, List.of(analysis.apply(new TotalFlowAnalysis(network)))));
        }

        double[] delays(PmooWorkload workload, double[] bursts) {
            Network network = workload.network(bursts, maximumService);
            BestBounds made = bounds.apply(network);
            return IntStream.range(0, network.flows().size())
                    .mapToDouble(flow -> made.delay(flow, Budget.unlimited()).delay())
                    .toArray();
        }
    }

    private static final List<Variant> VARIANTS = List.of(
            Variant.of("SFA", false, SeparatedFlowAnalysis::new),
            Variant.of("SFA, maximum service", true, SeparatedFlowAnalysis::new),
            Variant.of("PMOO", false, PmooAnalysis::withFlowBounds),
            Variant.of("PMOO, its output bound", false, PmooAnalysis::new),
            Variant.of("PMOO, both", true, PmooAnalysis::new),
            new Variant("tree", false, Method.TREE::on));

    @Spec
    private CommandSpec spec;

    @Option(names = "--replications", description = "Random networks (default: ${DEFAULT-VALUE}).")
    private int replications = 10;

    @Option(names = "--plot", paramLabel = "PNG", description = "Where the plot goes (default: ${DEFAULT-VALUE}).")
    private Path png = Path.of("target", "pmoo.png");

    @Override
    public Integer call() throws IOException {
        if (replications < 2) {
            throw new ParameterException(spec.commandLine(), "--replications must be at least 2");
        }
        List<PmooWorkload> workloads = IntStream.rangeClosed(1, replications)
                .mapToObj(PmooWorkload::new)
                .toList();
        Table table = new Table("bursts", "analysis", "mean bound (s)", "below SFA (%)", "standard error");
        Plot plot = new Plot(
                        "Delay bounds in 100-router networks, high burstiness",
                        "delay bound (s)",
                        "flows within it (%)")
                .logarithmicX();
        for (boolean bursty : List.of(false, true)) {
            double[] sfa = {};
            for (Variant variant : VARIANTS) {
                List<double[]> delays = workloads.stream()
                        .map(workload -> variant.delays(workload, bursty ? HIGH_BURSTS : LOW_BURSTS))
                        .toList();
                double[] means =
                        delays.stream().mapToDouble(PmooExperiment::mean).toArray();
                sfa = sfa.length == 0 ? means : sfa;
                addRow(table, bursty ? "high" : "low", variant.name(), means, sfa);
                if (bursty) {
                    double[] sorted = delays.stream()
                            .flatMapToDouble(Arrays::stream)
                            .sorted()
                            .toArray();
                    addPercentiles(plot, variant.name(), sorted);
                }
            }
        }
        table.lines().forEach(spec.commandLine().getOut()::println);
        plot.save(png);
        return 0;
    }

    private static void addPercentiles(Plot plot, String name, double[] sorted) {
        double[] percents = new double[101];
        double[] delays = new double[percents.length];
        for (int percent = 0; percent < percents.length; percent++) {
            percents[percent] = percent;
            delays[percent] = sorted[percent * (sorted.length - 1) / 100];
        }
        plot.line(name, delays, percents);
    }

    private static void addRow(Table table, String bursts, String name, double[] means, double[] sfa) {
        double[] gains = IntStream.range(0, means.length)
                .mapToDouble(i -> 100 * (1 - means[i] / sfa[i]))
                .toArray();
        double gain = mean(gains);
        double squares =
                Arrays.stream(gains).map(each -> (each - gain) * (each - gain)).sum();
        table.row(
                bursts,
                name,
                String.format(Locale.ROOT, "%.3f", mean(means)),
                String.format(Locale.ROOT, "%.1f", gain),
                String.format(Locale.ROOT, "%.1f", Math.sqrt(squares / (gains.length - 1) / gains.length)));
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }
}
