package org.turnstile.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.turnstile.core.contract.Bound;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Flow;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Server;

/** What must not change a bound, and the edges of the input. */
class InvarianceTest {
    private static final RandomNetworks MIXED = RandomNetworks.mixed(6, 8);

    private static double delay(BestBounds bounds, int flow) {
        return bounds.delay(flow, Budget.unlimited()).delay();
    }

    /** Every delay and backlog by name, in the units of the unscaled network. */
    private static Map<String, Double> figures(Network network, double time, double data) {
        Map<String, Double> figures = new TreeMap<>();
        BestBounds bounds = Method.BEST.on(network);
        for (int flow = 0; flow < network.flows().size(); flow++) {
            double delay = delay(bounds, flow);
            figures.put("delay " + network.flow(flow).name(), delay / time);
            figures.put("backlog " + network.flow(flow).name(), bounds.backlog(flow, delay, Budget.unlimited()) / data);
        }
        for (int server = 0; server < network.servers().size(); server++) {
            figures.put(network.server(server).name(), bounds.serverBacklog(server, Budget.unlimited()) / data);
        }
        return figures;
    }

    private static void assertSame(Map<String, Double> actual, Map<String, Double> expected) {
        expected.forEach((name, value) ->
                assertThat(actual.get(name)).as(name).isFinite().isCloseTo(value, within(1e-8 * (1 + value))));
    }

    @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
    void unitsAndOrderChangeNothing(@ForAll long seed) {
        Map<String, Double> expected = figures(MIXED.draw(seed), 1, 1);
        assertSame(figures(MIXED.draw(seed, 1e-9, 3e7, 0), 1e-9, 3e7), expected);
        assertSame(figures(MIXED.draw(seed, 7e8, 1e-11, 0), 7e8, 1e-11), expected);
        assertSame(figures(MIXED.draw(seed, 1, 1, 5), 1, 1), expected);
    }

    @Test
    void threadsAndEarlierQuestionsChangeNothing() {
        Network network = RandomNetworks.mixed(12, 24).draw(3);
        BestBounds shared = Method.BEST.on(network);
        List<Bound> together = IntStream.range(0, 48)
                .parallel()
                .mapToObj(i -> shared.delay(i % 24, Budget.of(100_000)))
                .toList();
        for (int flow = 0; flow < 24; flow++) {
            Bound alone = Method.BEST.on(network).delay(flow, Budget.of(100_000));
            assertThat(List.of(together.get(flow), together.get(flow + 24))).containsOnly(alone);
        }
    }

    @Test
    void anEmptyBudgetOrAMetTargetLeavesTheCheapBound() {
        Network network = RandomNetworks.blind(6, 10, 2).draw(1);
        Bound cheap = Method.TFA.on(network).delay(0, Budget.unlimited());
        BestBounds best = Method.BEST.on(network);
        assertThat(best.delay(0, Budget.of(0))).isEqualTo(cheap);
        Budget untouched = Budget.of(1000);
        assertThat(best.delay(0, cheap.delay(), untouched)).isEqualTo(cheap);
        assertThat(untouched.remaining()).isEqualTo(1000);
        assertThat(delay(best, 0)).isLessThan(cheap.delay());
    }

    private static Network twoHops(Multiplexing multiplexing, double latency, ArrivalCurve own, ArrivalCurve cross) {
        Network.Builder builder = Network.builder();
        builder.addServer(Server.queue("a", multiplexing, ServiceCurve.rateLatency(8, latency)));
        builder.addServer(Server.queue("b", multiplexing, ServiceCurve.rateLatency(8, latency)));
        builder.addFlow(Flow.of("own", own, 0, 1));
        builder.addFlow(Flow.of("cross", cross, 0, 1));
        return builder.build();
    }

    @ParameterizedTest
    @EnumSource
    void loadUnderAtAndOverTheRate(Multiplexing multiplexing) {
        for (double excess : new double[] {-1e-12, 0, 1e-12}) {
            Network network =
                    twoHops(multiplexing, 1, ArrivalCurve.tokenBucket(2, 1), ArrivalCurve.tokenBucket(6 + excess, 1));
            // A server that is never empty can keep a bit for ever if it reorders.
            boolean bounded = excess < 0 || (excess == 0 && multiplexing != Multiplexing.REORDERING);
            assertThat(Double.isFinite(delay(Method.BEST.on(network), 0)))
                    .as("excess %s", excess)
                    .isEqualTo(bounded);
            for (Method method : Method.values()) {
                assertThat(delay(method.on(network), 0)).isGreaterThan(bounded ? 2 : Double.MAX_VALUE);
                assertThat(method.on(network).serverBacklog(1, Budget.unlimited()))
                        .isGreaterThan(excess <= 0 ? 8 : Double.MAX_VALUE);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void zeroBurstsRatesAndLatencies(Multiplexing multiplexing) {
        ArrivalCurve steady = ArrivalCurve.tokenBucket(2, 0);
        ArrivalCurve once = ArrivalCurve.tokenBucket(0, 4);
        assertThat(delay(Method.BEST.on(twoHops(multiplexing, 0, steady, steady)), 0))
                .isZero();
        assertThat(delay(Method.BEST.on(twoHops(multiplexing, 1, once, once)), 0))
                .isCloseTo(3, within(1e-9));
        assertThat(delay(Method.BEST.on(twoHops(multiplexing, 1, ArrivalCurve.ZERO, ArrivalCurve.ZERO)), 0))
                .isCloseTo(2, within(1e-9));
    }

    @ParameterizedTest
    @EnumSource
    void aTandemOfFiveThousandServersFitsASmallStack(Multiplexing multiplexing) throws Exception {
        int n = 5000;
        Network.Builder builder = Network.builder();
        for (int i = 0; i < n; i++) {
            builder.addServer(Server.queue("s" + i, multiplexing, ServiceCurve.rateLatency(10, 0.01))
                    .withLine(10));
        }
        // Against the order of the servers, so that sorting them goes deep too.
        int[] path = IntStream.range(0, n).map(i -> n - 1 - i).toArray();
        builder.addFlow(Flow.of("long", ArrivalCurve.tokenBucket(1, 2), path));
        builder.addFlow(Flow.of("companion", ArrivalCurve.tokenBucket(1, 2), path));
        builder.addFlow(Flow.of("late", ArrivalCurve.tokenBucket(0, 0), 0));
        FutureTask<double[]> task = new FutureTask<>(() -> {
            BestBounds bounds = Method.BEST.on(builder.build());
            return new double[] {
                bounds.delay(0, Budget.of(2_000_000)).delay(),
                bounds.delay(2, Budget.of(2_000_000)).delay()
            };
        });
        new Thread(null, task, "small stack", 256 << 10).start();
        assertThat(task.get()[0]).isBetween(50.4 - 1e-6, (4 + 10 * 50) / 8.0 + 1e-6);
        assertThat(task.get()[1]).isFinite();
    }
}
