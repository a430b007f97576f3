package org.turnstile.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Network;

/** The analyses against each other. The linear program is the exact worst case of the unfolded network. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class TightnessTest {
    private static final double ROUNDING = 1e-8;

    private static double delay(Analysis analysis, int flow) {
        return analysis.delay(flow, Budget.unlimited());
    }

    @Property(tries = 60, seed = "1")
    void theTreeAlgorithmEqualsTheLinearProgramAndCuttingNeverGoesBelowIt(@ForAll long seed) {
        TotalFlowAnalysis total =
                new TotalFlowAnalysis(RandomNetworks.blind(7, 9, 1).draw(seed));
        TreeAnalysis tree = new TreeAnalysis(total);
        for (int flow = 0; flow < 9; flow++) {
            double exact = delay(new PiecewiseTreeAnalysis(total), flow);
            assertThat(delay(tree, flow)).isCloseTo(exact, within(ROUNDING * (1 + exact)));
            for (int units = 10; units < 200; units += 15) {
                assertThat(tree.delay(flow, Budget.of(units))).isGreaterThan(exact - ROUNDING * (1 + exact));
            }
        }
    }

    @Property(tries = 60, seed = "2")
    void noBoundIsBelowTheLinearProgramWithCurvesOfSeveralPieces(@ForAll long seed) {
        Network network = RandomNetworks.blind(7, 10, 3).draw(seed);
        TotalFlowAnalysis total = new TotalFlowAnalysis(network);
        List<Analysis> others = List.of(
                total,
                new SeparatedFlowAnalysis(total),
                SeparatedFlowAnalysis.withAggregateBounds(total),
                new PmooAnalysis(total),
                new TreeAnalysis(total));
        for (int flow = 0; flow < 10; flow++) {
            double exact = delay(new PiecewiseTreeAnalysis(total), flow);
            double floor = exact - ROUNDING * (1 + exact);
            assertThat(new AlgebraicPeer(network, flow).delay()).isGreaterThan(floor);
            for (Analysis other : others) {
                assertThat(delay(other, flow)).as(other.name()).isGreaterThan(floor);
            }
        }
    }

    @Property(tries = 1, seed = "3")
    void bestBeatsThePeerWhereTheProgramMustCut(@ForAll long seed) {
        Network network = RandomNetworks.blind(20, 50, 3).draw(seed);
        BestBounds best = Method.BEST.on(network);
        for (int flow = 0; flow < 50; flow += 5) {
            assertThat(best.delay(flow, Budget.unlimited()).delay())
                    .isLessThanOrEqualTo(new AlgebraicPeer(network, flow).delay() * (1 + ROUNDING));
        }
    }

    @Property(tries = 100, seed = "4")
    void pmooCurveIsAtLeastEveryCombinationOfPiecesAndAtMostEverySplitOfTime(@ForAll long seed) {
        Network parts = RandomNetworks.blind(3, 4, 3).draw(seed);
        Random random = new Random(seed);
        List<ServiceCurve> services = new ArrayList<>();
        parts.servers().forEach(server -> services.add(server.service().max(ServiceCurve.rateLatency(6, 4))));
        List<Tandem.Cross> cross = new ArrayList<>();
        parts.flows().forEach(flow -> {
            int first = random.nextInt(3);
            cross.add(Tandem.Cross.of(first, first + random.nextInt(3 - first), flow.arrival()));
        });
        ServiceCurve curve = new Tandem(services, cross).leftOver(units -> true);
        for (double t : new double[] {5, 12, 30, 100}) {
            assertThat(curve.valueAt(t))
                    .isBetween(
                            bestCombination(services, cross, t) - ROUNDING, worstSplit(services, cross, t) + ROUNDING);
        }
    }

    /** The paper's corollary: one piece of each curve, in every combination. */
    private static double bestCombination(List<ServiceCurve> services, List<Tandem.Cross> cross, double t) {
        double best = 0;
        int combinations = services.stream().mapToInt(ServiceCurve::pieces).reduce(1, (a, b) -> a * b)
                * cross.stream().mapToInt(flow -> flow.curve().pieces()).reduce(1, (a, b) -> a * b);
        for (int combination = 0; combination < combinations; combination++) {
            int digits = combination;
            double[] load = new double[3];
            double owed = 0;
            for (Tandem.Cross flow : cross) {
                ArrivalCurve curve = flow.curve();
                owed += curve.burst(digits % curve.pieces());
                for (int hop = flow.first(); hop <= flow.last(); hop++) {
                    load[hop] += curve.rate(digits % curve.pieces());
                }
                digits /= curve.pieces();
            }
            double rate = Double.POSITIVE_INFINITY;
            double latency = 0;
            for (int hop = 0; hop < 3; hop++) {
                int piece = digits % services.get(hop).pieces();
                digits /= services.get(hop).pieces();
                rate = Math.min(rate, services.get(hop).rate(piece) - load[hop]);
                latency += services.get(hop).latency(piece);
                owed += load[hop] * services.get(hop).latency(piece);
            }
            best = Math.max(best, rate > 0 ? rate * (t - latency) - owed : 0);
        }
        return best;
    }

    /** The theorem's infimum over the lengths of the backlogged periods, on a grid. */
    private static double worstSplit(List<ServiceCurve> services, List<Tandem.Cross> cross, double t) {
        int steps = 40;
        double worst = Double.POSITIVE_INFINITY;
        for (int a = 0; a <= steps; a++) {
            for (int b = a; b <= steps; b++) {
                double[] ends = {0, t * a / steps, t * b / steps, t};
                double left = 0;
                for (int hop = 0; hop < 3; hop++) {
                    left += services.get(hop).valueAt(ends[hop + 1] - ends[hop]);
                }
                for (Tandem.Cross flow : cross) {
                    left -= flow.curve().valueAt(ends[flow.last() + 1] - ends[flow.first()]);
                }
                worst = Math.min(worst, left);
            }
        }
        return Math.max(0, worst);
    }
}
