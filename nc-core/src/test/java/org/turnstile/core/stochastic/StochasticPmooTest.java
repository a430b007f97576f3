package org.turnstile.core.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.turnstile.core.contract.TrafficModel;
import org.turnstile.core.stochastic.RandomNetwork.Flow;
import org.turnstile.core.stochastic.RandomNetwork.Server;

/** Expected values are from an independent implementation of the same formulas, or exact. */
class StochasticPmooTest {
    private static Flow flow(Integer... path) {
        return Flow.of(List.of(path), Envelopes.iidExponential(0.5), 1, 0);
    }

    private static List<Server> links(double... rates) {
        return IntStream.range(0, rates.length)
                .mapToObj(j -> Server.link(rates[j]))
                .toList();
    }

    private static RandomNetwork interleaved(double... rates) {
        List<Flow> flows = new ArrayList<>();
        flows.add(flow(IntStream.range(0, rates.length).boxed().toArray(Integer[]::new)));
        IntStream.range(1, rates.length).forEach(j -> flows.add(flow(j - 1, j)));
        return RandomNetwork.of(links(rates), flows);
    }

    private static ServerTree tree(RandomNetwork network) {
        return ServerTree.unfold(network, network.servers().size() - 1, 100).orElseThrow();
    }

    @Test
    void nearlyEqualRatesLoseNoDigits() {
        RandomNetwork network = interleaved(1.6, 2, 2.000001, 2.000002, 2.000003, 1.6001);
        assertThat(TreeTail.slotted(tree(network))
                        .logDelayTail(0.8187480417796684, false)
                        .applyAsDouble(54))
                .isCloseTo(-14.338374259727061, within(1e-6));
        assertThat(StochasticPmoo.plain().slottedDelay(network, 1e-6).delay()).isEqualTo(54);
        assertThat(StochasticPmoo.withMartingale().slottedDelay(network, 1e-6).delay())
                .isEqualTo(51);
    }

    @Test
    void theDiamondPaysHoelder() {
        RandomNetwork diamond = RandomNetwork.of(links(2, 2, 2, 2.5), List.of(flow(3), flow(0, 1, 3), flow(0, 2, 3)));
        double[] weights = {1, 0.6159413916114134, 0.3840586083885866, 0.38396788066113546, 0.6160321193388645};
        assertThat(TreeTail.slotted(tree(diamond))
                        .withWeights(weights)
                        .logDelayTail(0.6162315839005608, false)
                        .applyAsDouble(29))
                .isCloseTo(-14.150234062910858, within(1e-6));
        TailBound bound = StochasticPmoo.withMartingale().slottedDelay(diamond, 1e-6);
        assertThat(bound.delay()).isEqualTo(29);
        assertThat(bound.method()).isEqualTo("pmoo+hoelder");
    }

    @Test
    void onlyACycleThatReachesTheFlowLeavesNoBound() {
        RandomNetwork upstream = RandomNetwork.of(links(3, 3, 3), List.of(flow(2), flow(0, 1, 2), flow(1, 0)));
        assertThat(StochasticPmoo.plain().slottedDelay(upstream, 1e-6).method()).contains("cycle");
        RandomNetwork downstream = RandomNetwork.of(links(3, 3, 3), List.of(flow(0), flow(0, 1, 2), flow(2, 1)));
        assertThat(StochasticPmoo.plain().slottedDelay(downstream, 1e-6).exists())
                .isTrue();
    }

    @Test
    void fifoMergesFlowsWithOnePath() {
        Envelope source = Envelopes.of(TrafficModel.poissonExponential(250, 3200, 12_000));
        RandomNetwork network = RandomNetwork.of(
                Collections.nCopies(3, Server.of(100e6, 10e-6, 12_000, 50e-6)),
                Collections.nCopies(90, Flow.of(List.of(0, 1, 2), source, 1, 12_000)));
        double apart = StochasticPmoo.plain().packetDelay(network, 1e-4).delay();
        double merged =
                StochasticPmoo.plain().packetDelay(network.withFifo(), 1e-4).delay();
        RandomNetwork asOne =
                RandomNetwork.of(network.servers(), List.of(Flow.of(List.of(0, 1, 2), source, 90, 12_000)));
        assertThat(merged)
                .isCloseTo(StochasticPmoo.plain().packetDelay(asOne, 1e-4).delay(), within(1e-9));
        assertThat(merged).isLessThan(apart / 2);
    }

    @Test
    void aQueueNearSaturationStaysCloseAboveItsExactQuantile() {
        RandomNetwork queue = RandomNetwork.of(
                List.of(Server.link(1000).withPoissonService()),
                List.of(Flow.of(List.of(0), Envelopes.of(TrafficModel.poissonFixed(999.99, 1)), 1, 1)));
        double exact = Math.log(1e9) / 0.01;
        assertThat(StochasticPmoo.withMartingale().packetDelay(queue, 1e-9).delay())
                .isBetween(exact, 1.02 * exact);
    }

    @Test
    void overflowIsAboveTheExactTailOfAnMm1Workload() {
        RandomNetwork queue = RandomNetwork.of(
                links(1000),
                List.of(Flow.of(List.of(0), Envelopes.of(TrafficModel.poissonExponential(500, 1, 1e3)), 1, 0)));
        double exact = 0.5 * Math.exp(-0.5 * 60);
        assertThat(StochasticPmoo.plain().overflowProbability(queue, 0, 60, 0)).isBetween(exact, 1e-8);
    }

    @Test
    void hopByHopAgreesOnOneServerAndFallsBehindOnATandem() {
        RandomNetwork single = RandomNetwork.of(links(1.5), List.of(flow(0), flow(0)));
        assertThat(SeparatedFlowTail.slottedDelay(single, 1e-6).delay())
                .isEqualTo(StochasticPmoo.plain().slottedDelay(single, 1e-6).delay());
        assertThat(SeparatedFlowTail.slottedDelay(interleaved(2, 2, 2, 2, 2), 1e-6)
                        .delay())
                .isFinite()
                .isGreaterThan(2 * 45);
    }
}
