package org.turnstile.simulator.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.turnstile.core.network.Multiplexing.ARBITRARY;
import static org.turnstile.core.network.Multiplexing.FIFO;
import static org.turnstile.core.network.Multiplexing.REORDERING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.turnstile.core.analysis.Analysis;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.analysis.Method;
import org.turnstile.core.analysis.PiecewiseTreeAnalysis;
import org.turnstile.core.analysis.PmooAnalysis;
import org.turnstile.core.analysis.SeparatedFlowAnalysis;
import org.turnstile.core.analysis.TotalFlowAnalysis;
import org.turnstile.core.analysis.TreeAnalysis;
import org.turnstile.core.analysis.fifo.FifoSeparatedFlowAnalysis;
import org.turnstile.core.analysis.fifo.PolynomialLinearProgram;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Server;

/** No bound of any analysis is below what an adversary reaches. {@code -Dturnstile.scenarios=N} tries more networks. */
class SoundnessTest {
    private static final int SCENARIOS = Integer.getInteger("turnstile.scenarios", 30);
    private static final int ATTEMPTS = 40;
    /** The simulator adds times in floating point too. */
    private static final double ROUNDING = 1e-9;
    /** The smaller budgets force cuts, merged flows and halved paths. */
    private static final long[] BUDGETS = {Long.MAX_VALUE, 8000, 60};

    static Stream<Arguments> kinds() {
        return Stream.of(
                        List.of(FIFO),
                        List.of(ARBITRARY),
                        List.of(REORDERING),
                        List.of(FIFO, FIFO, ARBITRARY, REORDERING))
                .flatMap(kinds -> Stream.of(Arguments.of(kinds, true), Arguments.of(kinds, false)));
    }

    @ParameterizedTest(name = "{0}, fluid: {1}")
    @MethodSource("kinds")
    void noBoundIsBelowSimulation(List<Multiplexing> kinds, boolean fluid) {
        DoubleSummaryStatistics reached = new DoubleSummaryStatistics();
        for (long seed = 0; seed < SCENARIOS; seed++) {
            Scenario scenario = new Scenario(seed, kinds, fluid);
            List<Simulation> runs = attack(scenario);
            assertThat(violations(scenario.network(), runs)).as("seed %d", seed).isEmpty();
            reached.accept(worst(runs, run -> run.delay(Scenario.VICTIM)) / bestDelay(scenario.network()));
        }
        System.out.printf(
                Locale.ROOT,
                "%s, fluid %s: simulated / best delay: mean %.2f, most %.3f%n",
                kinds,
                fluid,
                reached.getAverage(),
                reached.getMax());
        assertThat(reached.getMax()).as("the adversary comes near a bound").isGreaterThan(0.8);
    }

    @Test
    void catchesBoundsThatAssumeTooMuchOrder() {
        assertThat(caught(ARBITRARY, true, server -> server.withMultiplexing(FIFO)))
                .isTrue();
        assertThat(caught(REORDERING, true, server -> server.withMultiplexing(ARBITRARY)))
                .isTrue();
    }

    @Test
    void catchesBoundsThatForgetStoreAndForward() {
        assertThat(caught(FIFO, false, server -> server)).isTrue();
        assertThat(caught(ARBITRARY, false, server -> server)).isTrue();
    }

    /** Whether some scenario breaks the delay bound of a wrong model of it. */
    private static boolean caught(Multiplexing kind, boolean storeAndForward, UnaryOperator<Server> mistake) {
        return LongStream.range(0, 30).anyMatch(seed -> {
            Scenario scenario = new Scenario(seed, List.of(kind), false);
            Network.Builder wrong = Network.builder().storeAndForward(storeAndForward);
            scenario.network().servers().stream().map(mistake).forEach(wrong::addServer);
            scenario.network().inlets().forEach(wrong::addInlet);
            scenario.network().flows().forEach(wrong::addFlow);
            return violations(wrong.build(), attack(scenario)).stream().anyMatch(text -> text.contains("delay"));
        });
    }

    /** Climbs towards the worst delay of the victim by moving one time after another. */
    private static List<Simulation> attack(Scenario scenario) {
        RandomGenerator random = new SplittableRandom(1);
        double horizon = bestDelay(scenario.network());
        double[] times = new double[scenario.choices()];
        Arrays.fill(times, scenario.network().flows().size(), times.length, 3 * horizon);
        List<Simulation> runs = new ArrayList<>(List.of(scenario.run(times, horizon)));
        double worst = runs.get(0).delay(Scenario.VICTIM);
        while (runs.size() < ATTEMPTS) {
            double[] tried = times.clone();
            int choice = random.nextInt(tried.length);
            tried[choice] = random.nextBoolean()
                    ? horizon * random.nextDouble()
                    : Math.abs(tried[choice] + horizon * random.nextGaussian() / 10);
            Simulation run = scenario.run(tried, horizon);
            runs.add(run);
            if (run.delay(Scenario.VICTIM) >= worst) {
                worst = run.delay(Scenario.VICTIM);
                times = tried;
            }
        }
        return runs;
    }

    private static List<String> violations(Network network, List<Simulation> runs) {
        TotalFlowAnalysis tfa = new TotalFlowAnalysis(network);
        FifoSeparatedFlowAnalysis fifo = new FifoSeparatedFlowAnalysis(tfa);
        List<Analysis> analyses = List.of(
                tfa,
                fifo,
                new PolynomialLinearProgram(fifo),
                new SeparatedFlowAnalysis(tfa),
                SeparatedFlowAnalysis.withAggregateBounds(tfa),
                PmooAnalysis.withFlowBounds(tfa),
                new PmooAnalysis(tfa),
                new TreeAnalysis(tfa),
                new PiecewiseTreeAnalysis(tfa));
        List<String> found = new ArrayList<>();
        for (int index = 0; index < network.flows().size(); index++) {
            int flow = index;
            List<Analysis> valid = analyses.stream()
                    .filter(analysis -> analysis.appliesTo(flow))
                    .toList();
            check(
                    found,
                    valid,
                    "delay of flow " + flow,
                    worst(runs, run -> run.delay(flow)),
                    (analysis, budget) -> analysis.delay(flow, budget));
            check(
                    found,
                    valid,
                    "backlog of flow " + flow,
                    worst(runs, run -> run.flowBacklog(flow)),
                    (analysis, budget) -> analysis.backlog(flow, budget));
            ArrivalCurve arrival = network.flow(flow).arrival();
            for (double rate : new double[] {arrival.sustainedRate(), 2 * arrival.rate(0)}) {
                check(
                        found,
                        valid,
                        "output of flow " + flow,
                        worst(runs, run -> run.outputBurst(flow, 0, rate)),
                        (analysis, budget) -> analysis.output(flow, 0, budget).burstAt(rate));
            }
        }
        for (int index = 0; index < network.servers().size(); index++) {
            int server = index;
            check(
                    found,
                    analyses,
                    "backlog of server " + server,
                    worst(runs, run -> run.stationBacklog(server)),
                    (analysis, budget) -> analysis.serverBacklog(server, budget));
        }
        return found;
    }

    private static void check(
            List<String> found,
            List<Analysis> analyses,
            String what,
            double seen,
            ToDoubleBiFunction<Analysis, Budget> question) {
        for (Analysis analysis : analyses) {
            for (long units : BUDGETS) {
                double bound = question.applyAsDouble(analysis, Budget.of(units));
                if (!(bound + ROUNDING >= seen)) {
                    found.add("%s: %s reached %s, over %s (budget %d)"
                            .formatted(analysis.getClass().getSimpleName(), what, seen, bound, units));
                }
            }
        }
    }

    private static double bestDelay(Network network) {
        return Method.BEST
                .on(network)
                .delay(Scenario.VICTIM, Budget.of(1_000_000))
                .delay();
    }

    private static double worst(List<Simulation> runs, ToDoubleFunction<Simulation> measure) {
        return runs.stream().mapToDouble(measure).max().orElseThrow();
    }
}
