package org.turnstile.benchmarks.stochastic;

import com.google.auto.service.AutoService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.turnstile.adapter.text.Table;
import org.turnstile.benchmarks.Plot;
import org.turnstile.benchmarks.Subcommand;
import org.turnstile.core.stochastic.CiucuTandem;
import org.turnstile.core.stochastic.CiucuTandem.Equation;
import org.turnstile.core.stochastic.SeparatedFlowTail;
import org.turnstile.core.stochastic.StochasticPmoo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Draws the curves of the two stochastic papers. */
@AutoService(Subcommand.class)
@Command(name = "stochastic-curves", description = "Plots stochastic PMOO against hop by hop, and Ciucu's scenarios.")
public final class StochasticCurves implements Subcommand {
    private static final double TANDEM_EPSILON = 1e-6;
    private static final double CIUCU_EPSILON = 1e-9;
    private static final List<Scenario> SCENARIOS = List.of(
            new Scenario(Equation.DEPENDENT_KEPT, "dependent, sizes kept (25)"),
            new Scenario(Equation.DEPENDENT_REDRAWN, "dependent, sizes redrawn (22)"),
            new Scenario(Equation.INDEPENDENT_KEPT, "independent, sizes kept (24)"),
            new Scenario(Equation.INDEPENDENT_REDRAWN, "independent, sizes redrawn (19)"));

    private record Scenario(Equation equation, String name) {}

    @Spec
    private CommandSpec spec;

    @Option(names = "--out", description = "The folder for the plots (default ${DEFAULT-VALUE}).")
    private Path folder = Path.of("docs/img");

    @Option(
            names = "--slots",
            description = "Slots to simulate for each tandem; 0 for none (default ${DEFAULT-VALUE}).")
    private int slots = 20_000_000;

    @Override
    public Integer call() throws IOException {
        if (slots != 0 && slots * TANDEM_EPSILON < 1) {
            throw new ParameterException(spec.commandLine(), "--slots: must be 0, or a million or more");
        }
        tandems();
        double[] hops = IntStream.rangeClosed(1, 25).asDoubleStream().toArray();
        double[] loads = IntStream.rangeClosed(1, 19).mapToDouble(i -> i / 20.0).toArray();
        for (int percent : new int[] {50, 90}) {
            scenarios(
                    new Plot("Load 0.75, " + percent + "% through traffic", "hops", "delay (ms)"),
                    hops,
                    count -> tandem(count, 0.75, percent / 100.0),
                    "hops-" + percent);
        }
        for (int count : new int[] {5, 25}) {
            scenarios(
                    new Plot(count + " hops, 50% through traffic", "load", "delay (ms)").logarithmicY(),
                    loads,
                    load -> tandem(count, load, 0.5),
                    "load-" + count);
        }
        corrections();
        return 0;
    }

    private void tandems() throws IOException {
        double[] servers = IntStream.rangeClosed(3, 12).asDoubleStream().toArray();
        double[] hopByHop = each(
                servers,
                tandem -> SeparatedFlowTail.slottedDelay(tandem.network(), TANDEM_EPSILON)
                        .delay());
        double[] pmoo = each(
                servers,
                tandem -> StochasticPmoo.plain()
                        .slottedDelay(tandem.network(), TANDEM_EPSILON)
                        .delay());
        double[] doob = each(
                servers,
                tandem -> StochasticPmoo.withMartingale()
                        .slottedDelay(tandem.network(), TANDEM_EPSILON)
                        .delay());
        double[] measured = each(
                servers,
                tandem -> slots == 0 ? Double.NaN : tandem.simulate(slots).quantile(TANDEM_EPSILON));
        new Plot("Interleaved tandem, epsilon 1e-6", "servers", "delay (slots)")
                .logarithmicY()
                .line("hop by hop", servers, hopByHop)
                .line("PMOO", servers, pmoo)
                .points("simulated", servers, measured)
                .save(folder.resolve("stochastic-pmoo.png"));
        Table table = new Table("servers", "hop by hop", "PMOO", "with martingale", "simulated");
        for (int i = 0; i < servers.length; i++) {
            table.row(
                    (int) servers[i],
                    (int) hopByHop[i],
                    (int) pmoo[i],
                    (int) doob[i],
                    slots == 0 ? "-" : Integer.toString((int) measured[i]));
        }
        print(table);
    }

    private static double[] each(double[] servers, ToDoubleFunction<InterleavedTandem> delay) {
        return Arrays.stream(servers)
                .map(count -> delay.applyAsDouble(new InterleavedTandem((int) count)))
                .toArray();
    }

    private void scenarios(Plot plot, double[] x, DoubleFunction<CiucuTandem> tandem, String name) throws IOException {
        for (Scenario scenario : SCENARIOS) {
            plot.line(
                    scenario.name,
                    x,
                    Arrays.stream(x)
                            .map(value -> 1000
                                    * tandem.apply(value)
                                            .corrected(scenario.equation, CIUCU_EPSILON)
                                            .delay())
                            .toArray());
        }
        plot.save(folder.resolve("independence-" + name + ".png"));
    }

    private void corrections() {
        Table table = new Table("equation", "hops", "corrected (ms)", "as printed (ms)");
        for (Equation equation : Equation.values()) {
            for (int hops : new int[] {5, 25}) {
                CiucuTandem tandem = tandem(hops, 0.75, 0.5);
                table.row(
                        equation.number(),
                        hops,
                        milliseconds(tandem.corrected(equation, CIUCU_EPSILON).delay()),
                        milliseconds(tandem.asPrinted(equation, CIUCU_EPSILON).delay()));
            }
        }
        print(table);
    }

    /** The paper's setting: 100 Mb/s and packets of 400 B on average. */
    private static CiucuTandem tandem(double hops, double load, double throughShare) {
        return new CiucuTandem((int) hops, 100e6, 3200, load, throughShare);
    }

    private static String milliseconds(double seconds) {
        return String.format(Locale.ROOT, "%.2f", 1000 * seconds);
    }

    private void print(Table table) {
        table.lines().forEach(spec.commandLine().getOut()::println);
        spec.commandLine().getOut().println();
    }
}
