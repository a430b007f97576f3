package org.turnstile.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.turnstile.core.curve.ArrivalCurve.tokenBucket;
import static org.turnstile.core.curve.ServiceCurve.rateLatency;
import static org.turnstile.core.network.Multiplexing.ARBITRARY;
import static org.turnstile.core.network.Multiplexing.FIFO;
import static org.turnstile.core.network.Multiplexing.REORDERING;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.MaximumService;
import org.turnstile.core.curve.WindowLimits;
import org.turnstile.core.network.Flow;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Server;

/** Figures from the papers, and others that can be derived by hand. The flow of interest is the first. */
class WorkedFiguresTest {
    private static final Offset<Double> ROUNDING = within(1e-9);

    private static Server queue(Multiplexing multiplexing, double rate, double latency) {
        return Server.queue("s", multiplexing, rateLatency(rate, latency));
    }

    private static Flow flow(double rate, double burst, int... path) {
        return Flow.of("f", tokenBucket(rate, burst), path);
    }

    private static Network.Builder network(List<Server> servers, Flow... flows) {
        Network.Builder builder = Network.builder();
        servers.forEach(builder::addServer);
        List.of(flows).forEach(builder::addFlow);
        return builder;
    }

    private static double delay(Method method, Network.Builder network) {
        return method.on(network.build()).delay(0, Budget.unlimited()).delay();
    }

    @Test
    void nestedFlowsLeaveLatenciesOfTwelveAndAHalfAndOfTwo() {
        // Both curves have rate 1, so the flow's burst of 1 adds 1 to the latency.
        Network.Builder nested = network(
                Collections.nCopies(3, queue(ARBITRARY, 3, 0)),
                flow(1, 1, 0, 1, 2),
                flow(1, 1, 0, 1),
                flow(1, 1, 0, 1, 2));
        assertThat(delay(Method.SFA, nested)).isCloseTo(12.5 + 1, ROUNDING);
        assertThat(delay(Method.PMOO, nested)).isCloseTo(2 + 1, ROUNDING);
    }

    @Test
    void overlappingFlowsFollowTheCorollary() {
        Network.Builder overlapping = network(
                List.of(queue(ARBITRARY, 10, 1), queue(ARBITRARY, 12, 2), queue(ARBITRARY, 9, 3)),
                flow(1, 4, 0, 1, 2),
                flow(2, 5, 0, 1),
                flow(3, 7, 1, 2));
        double rate = 9 - 3;
        assertThat(delay(Method.PMOO, overlapping)).isCloseTo(6 + (5 + 7 + 2 * 3 + 3 * 5) / rate + 4 / rate, ROUNDING);
    }

    @Test
    void aRejoiningFlowPaysAgainWithItsGrownBurst() {
        Network.Builder rejoining =
                network(Collections.nCopies(3, queue(ARBITRARY, 10, 0)), flow(2, 8, 0, 2), flow(2, 4, 0, 1, 2));
        assertThat(delay(Method.PMOO, rejoining)).isCloseTo((8 + 4 + (4 + 2 * 8 / 8.0)) / 8, ROUNDING);
    }

    @Test
    void pmooCanLoseToSfaAndTheTreeAlgorithmBeatsBoth() {
        Network.Builder tandem = network(
                List.of(queue(ARBITRARY, 20, 0.1), queue(ARBITRARY, 3, 0.1)),
                flow(0.5, 1, 0, 1),
                flow(1, 20, 0),
                flow(1, 2, 0, 1));
        assertThat(delay(Method.SFA, tandem)).isCloseTo(3.604955, within(1e-6));
        assertThat(delay(Method.PMOO, tandem)).isCloseTo(11.85, ROUNDING);
        assertThat(delay(Method.TREE, tandem)).isCloseTo(3.386842, within(1e-6));
        assertThat(Method.TREE.on(tandem.build()).backlog(0, Double.POSITIVE_INFINITY, Budget.unlimited()))
                .isCloseTo(2.443421, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(doubles = {2, 4, 10, 15})
    void tspecDelayBacklogAndOutput(double serviceRate) {
        double peak = 10;
        double packet = 1;
        double rate = 2;
        double burst = 9;
        double latency = 0.25;
        double corner = (burst - packet) / (peak - rate);
        double excess = Math.max(0, peak - serviceRate);
        BestBounds bounds = Method.BEST.on(network(
                        List.of(queue(FIFO, serviceRate, latency)),
                        Flow.of("f", ArrivalCurve.tspec(peak, packet, rate, burst), 0))
                .build());
        double delay = bounds.delay(0, Budget.unlimited()).delay();
        double backlog = burst + rate * latency + (corner - latency) * (excess - peak + rate);
        assertThat(delay).isCloseTo((packet + corner * excess) / serviceRate + latency, ROUNDING);
        assertThat(bounds.serverBacklog(0, Budget.unlimited())).isCloseTo(backlog, ROUNDING);
        assertThat(bounds.backlog(0, delay, Budget.unlimited())).isCloseTo(backlog, ROUNDING);
        assertThat(bounds.output(0, 0, delay, Budget.unlimited()).burstAt(rate))
                .isCloseTo(burst + rate * latency, ROUNDING);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 10})
    void reorderingTandemHasTheAdditiveAndTheConcatenatedBound(int n) {
        double rate = 3;
        double burst = 5;
        double serviceRate = 20;
        double latency = 0.4;
        Network.Builder tandem = network(
                Collections.nCopies(n, queue(REORDERING, serviceRate, latency)),
                flow(rate, burst, IntStream.range(0, n).toArray()));
        assertThat(delay(Method.TFA, tandem))
                .isCloseTo(
                        (n * (burst + serviceRate * latency) + n / 2.0 * (n - 1) * rate * latency)
                                / (serviceRate - rate),
                        ROUNDING);
        for (Method method : List.of(Method.SFA, Method.PMOO, Method.TREE, Method.BEST)) {
            assertThat(delay(method, tandem))
                    .isCloseTo((burst + n * serviceRate * latency) / (serviceRate - rate), ROUNDING);
        }
    }

    @Test
    void twoReorderedPacketsTakeOneStepMoreThanThereAreServers() {
        Network.Builder tandem = network(
                Collections.nCopies(4, queue(REORDERING, 1, 0)),
                flow(0, 2, 0, 1, 2, 3).withMaxPacket(1));
        assertThat(delay(Method.BEST, tandem.storeAndForward(true))).isCloseTo(4 + 1, ROUNDING);
    }

    @Test
    void aMixedPathIsCutWhereThatIsCheaper() {
        // Whole: (4 + 10 * 3) / (10 - 8) = 17. Cut: 2 + 4 / 10, then (4 + 8 * 2 + 108 * 1) / (108 - 8).
        Network.Builder mixed = network(
                List.of(queue(ARBITRARY, 10, 1), queue(ARBITRARY, 10, 1), queue(REORDERING, 108, 1)),
                flow(8, 4, 0, 1, 2));
        assertThat(delay(Method.SFA, mixed)).isCloseTo(2.4 + 1.28, ROUNDING);
    }

    @Test
    void totalFlowAnalysisUsesLinesAndPackets() {
        Flow[] flows = {flow(1, 4, 0, 1).withMaxPacket(1), flow(2, 2, 0, 1).withMaxPacket(1), flow(1, 3, 1)};
        List<Server> plain = Collections.nCopies(2, queue(FIFO, 10, 0.1));
        List<Server> shaped = Collections.nCopies(2, queue(FIFO, 10, 0.1).withLine(10));
        assertThat(delay(Method.TFA, network(plain, flows))).isCloseTo(0.7 + 1.21, ROUNDING);
        assertThat(delay(Method.TFA, network(shaped, flows))).isCloseTo(0.7 + 0.515714, within(1e-6));
        assertThat(delay(Method.TFA, network(shaped, flows).storeAndForward(true)))
                .isCloseTo(0.7 + 0.601429, within(1e-6));
    }

    @Test
    void everyMethodWaitsForWholePackets() {
        // The last of six packets leaves the first server after 0.1 + 0.6, and takes 0.1 + 0.1 at the second.
        for (Method method : Method.values()) {
            Network.Builder packets = network(
                    Collections.nCopies(2, queue(FIFO, 10, 0.1).withLine(10)),
                    flow(3, 6, 0, 1).withMaxPacket(1));
            assertThat(delay(method, packets.storeAndForward(true)))
                    .as(method.name())
                    .isCloseTo(0.9, ROUNDING);
        }
    }

    @Test
    void anInletLimitsItsFlowsTogether() {
        Network.Builder builder = network(List.of(queue(FIFO, 10, 0.5)));
        int inlet = builder.addInlet(tokenBucket(10, 1));
        builder.addFlow(flow(1, 50, 0).withInlet(inlet));
        builder.addFlow(flow(1, 50, 0).withInlet(inlet));
        assertThat(delay(Method.BEST, builder)).isCloseTo(0.5 + 0.1, ROUNDING);
    }

    @Test
    void reshapingToTheSourcesCurveIsFreeAndShieldsTheNextServer() {
        Server shaper = Server.shaper("shaper", tokenBucket(1, 4));
        Network.Builder reshaped = network(List.of(queue(FIFO, 8, 2), shaper, queue(FIFO, 8, 2)), flow(1, 4, 0, 1, 2));
        assertThat(delay(Method.BEST, reshaped)).isCloseTo(4 + 4 / 8.0, ROUNDING);
        assertThat(Method.BEST.on(reshaped.build()).serverBacklog(2, Budget.unlimited()))
                .isCloseTo(4 + 2, ROUNDING);
    }

    @Test
    void aTighterShaperAndADelayElementAddTheirTimes() {
        Network.Builder path = network(
                List.of(Server.shaper("shaper", tokenBucket(2, 1)), Server.delay("wire", 3)),
                flow(1, 4, 0, 1),
                flow(50, 50, 1));
        assertThat(delay(Method.BEST, path)).isCloseTo((4 - 1) / 2.0 + 3, ROUNDING);
        assertThat(Method.BEST.on(path.build()).serverBacklog(0, Budget.unlimited()))
                .isCloseTo(3, ROUNDING);
    }

    @Test
    void aShaperGivenAsPointsIsClosed() {
        // Two units a second allow no more than six in three seconds, although that point says 100.
        Server shaper = Server.shaper("shaper", new WindowLimits(new double[] {1, 3}, new double[] {2, 100}));
        assertThat(shaper.shapingCurve()).isEqualTo(tokenBucket(2, 2));
        assertThat(delay(Method.BEST, network(List.of(shaper), flow(1, 50, 0)))).isBetween(24.0, 25.0);
    }

    @Test
    void aMaximumServiceCurveTamesCrossTraffic() {
        Server feeder = queue(ARBITRARY, 2, 0);
        Server tamed = feeder.withMaximumService(MaximumService.of(tokenBucket(2, 0), 0));
        Flow[] flows = {flow(1, 8, 1), flow(1, 91, 0, 1)};
        assertThat(delay(Method.BEST, network(List.of(feeder, queue(ARBITRARY, 10, 0)), flows)))
                .isCloseTo(11, ROUNDING);
        assertThat(delay(Method.BEST, network(List.of(tamed, queue(ARBITRARY, 10, 0)), flows)))
                .isCloseTo(1, ROUNDING);
    }
}
