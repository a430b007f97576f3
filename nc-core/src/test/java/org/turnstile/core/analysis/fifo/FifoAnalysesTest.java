package org.turnstile.core.analysis.fifo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.turnstile.core.curve.ArrivalCurve.tokenBucket;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.turnstile.core.analysis.Analysis;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.analysis.TotalFlowAnalysis;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Flow;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Server;

class FifoAnalysesTest {
    private static final Percentage ROUNDING = withinPercentage(1e-7);
    private static final Server PORT = fifo(10, 0.1);

    @Test
    void flowsThatTravelTogetherPayAllBurstsOnce() {
        Network network = network(false, List.of(PORT, PORT), flow(1, 4, 0, 1), flow(2, 2, 0, 1));
        assertThat(plp(network, 0)).isCloseTo(0.2 + 6.0 / 10, ROUNDING);
        // Theta is 0.1 + 2/10, and then 0.1 + (2 + 2 * 0.5)/10; the rate left is 8.
        assertThat(sfa(network).delay(0, Budget.unlimited())).isCloseTo(0.3 + 0.4 + 4.0 / 8, ROUNDING);
        assertThat(sfa(network).backlog(0, Budget.unlimited())).isCloseTo(4 + 0.7, ROUNDING);
    }

    @Test
    void storeAndForwardCostsOnePacketAtEveryServerButTheLast() {
        Network network = network(
                true,
                List.of(PORT, PORT),
                flow(1, 4, 0, 1).withMaxPacket(1),
                flow(2, 2, 0, 1).withMaxPacket(1));
        assertThat(plp(network, 0)).isCloseTo(0.9, ROUNDING);
    }

    @Test
    void everyPieceOfACurveCountsWithItsOwnBurst() {
        // The sum peaks where the fast bucket ends, at t = 0.5: (1 + 20 * 0.5 + 2 + 0.5) / 10 - 0.5 + 0.1.
        Flow peaky = Flow.of("peaky", ArrivalCurve.tspec(20, 1, 2, 10), 0, 1);
        Network network = network(false, List.of(PORT, fifo(10, 0)), flow(1, 2, 0, 1), peaky);
        assertThat(plp(network, 0)).isCloseTo(0.95, ROUNDING);
    }

    @Test
    void aConvexServiceCurveCountsWithAllItsPieces() {
        Server server =
                Server.queue("s", Multiplexing.FIFO, ServiceCurve.of(new double[] {2, 10}, new double[] {0, 1}));
        // Two of them serve max(2t, 10(t - 2)).
        assertThat(plp(network(false, List.of(server, server), flow(1, 3, 0, 1)), 0))
                .isCloseTo(1.5, ROUNDING);
        assertThat(plp(network(false, List.of(server, server), flow(1, 20, 0, 1)), 0))
                .isCloseTo(4, ROUNDING);
    }

    @Test
    void flowsOfOneInletAreShapedTogether() {
        Network.Builder builder = Network.builder();
        builder.addServer(PORT);
        builder.addServer(PORT);
        int inlet = builder.addInlet(tokenBucket(10, 1));
        builder.addFlow(flow(1, 40, 0, 1).withInlet(inlet));
        builder.addFlow(flow(1, 40, 0, 1).withInlet(inlet));
        assertThat(plp(builder.build(), 0)).isCloseTo(0.2 + 1.0 / 10, ROUNDING);
    }

    @Test
    void aDelayElementAddsItsDelayAndNoSecondBurst() {
        Network network = network(false, List.of(PORT, Server.delay("wire", 3), PORT), flow(1, 4, 0, 1, 2));
        assertThat(plp(network, 0)).isCloseTo(3.6, ROUNDING);
        assertThat(sfa(network).delay(0, Budget.unlimited())).isCloseTo(3.6, ROUNDING);
    }

    @Test
    void aMulticastFlowCountsOnceAndGetsItsSlowestPath() {
        Network network =
                network(false, List.of(PORT, PORT, fifo(5, 1)), flow(1, 4, 0, 1).withPath(0, 2));
        assertThat(plp(network, 0)).isCloseTo(1.1 + 4.0 / 5, ROUNDING);
        assertThat(sfa(network).delay(0, Budget.unlimited())).isCloseTo(1.1 + 4.0 / 5, ROUNDING);
    }

    @Test
    void aServerThatIsNotFifoAddsItsBusyPeriod() {
        Server reordering = PORT.withMultiplexing(Multiplexing.REORDERING);
        Network network = network(false, List.of(PORT, PORT, reordering), flow(1, 4, 0, 1, 2), flow(0, 0, 2));
        assertThat(sfa(network).appliesTo(0)).isFalse();
        assertThat(new PolynomialLinearProgram(sfa(network)).appliesTo(1)).isFalse();
        assertThat(plp(network, 0)).isCloseTo(0.6 + (4.2 + 1) / 9, ROUNDING);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 8.999999, 9})
    void holdsUpToFullLoad(double crossRate) {
        Network network = network(false, List.of(PORT, fifo(20, 0)), flow(1, 4, 0, 1), flow(crossRate, 2, 0));
        // The first server alone can take 0.7; hop by hop, the second adds at most (4 + 0.7) / 20.
        assertThat(plp(network, 0)).isBetween(0.7, 0.935);
        assertThat(sfa(network).delay(0, Budget.unlimited())).isBetween(0.7, 4.3 + 1e-9);
    }

    @Test
    void overloadGivesNoBound() {
        Network network = network(false, List.of(PORT, PORT), flow(1, 4, 0, 1), flow(9.001, 2, 0));
        assertThat(plp(network, 0)).isInfinite();
        assertThat(sfa(network).delay(0, Budget.unlimited())).isInfinite();
    }

    @Test
    void nothingWaitsWithoutBurstsAndLatencies() {
        Network network = network(false, List.of(fifo(10, 0), fifo(10, 0)), flow(1, 0, 0, 1), flow(0, 0, 0, 1));
        assertThat(plp(network, 0)).isZero();
        assertThat(sfa(network).delay(1, Budget.unlimited())).isZero();
    }

    @Test
    void unitsAndOrderChangeNothing() {
        for (int seed = 0; seed < 12; seed++) {
            Analysis plain = new PolynomialLinearProgram(sfa(randomNetwork(seed, 1, 1, false)));
            Network other = randomNetwork(seed, 1e-6, 1e4, true);
            Analysis changed = new PolynomialLinearProgram(sfa(other));
            IntStream.range(0, other.flows().size()).parallel().forEach(flow -> {
                double expected = plain.delay(Integer.parseInt(other.flow(flow).name()), Budget.unlimited());
                assertThat(changed.delay(flow, Budget.unlimited()) * 1e6).isCloseTo(expected, ROUNDING);
            });
        }
    }

    @Test
    void aSmallBudgetGivesALooserBoundAndIsNotOverdrawn() {
        List<Flow> flows =
                new ArrayList<>(List.of(flow(1, 4, IntStream.range(0, 10).toArray())));
        IntStream.range(0, 9).forEach(server -> flows.add(flow(3, 2, server, server + 1)));
        Network network = network(false, Collections.nCopies(10, PORT), flows.toArray(Flow[]::new));
        Analysis plp = new PolynomialLinearProgram(sfa(network));
        Budget ample = Budget.of(1_000_000);
        double whole = plp.delay(0, ample);
        double halved = plp.delay(0, Budget.of((1_000_000 - ample.remaining()) / 2));
        double none = plp.delay(0, Budget.of(0));
        assertThat(List.of(plp(network, 0) * (1 - 1e-9), whole, halved, none))
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(none).isLessThanOrEqualTo(new TotalFlowAnalysis(network).delay(0, Budget.of(0)));
    }

    @Test
    void aVeryLongTandemIsTakenInStretches() {
        Network network = network(
                false,
                Collections.nCopies(5000, PORT),
                flow(0, 4, IntStream.range(0, 5000).toArray()));
        assertThat(sfa(network).delay(0, Budget.unlimited())).isCloseTo(500.4, ROUNDING);
        // Hop by hop it is 2500.
        assertThat(new PolynomialLinearProgram(sfa(network)).delay(0, Budget.of(10_000_000)))
                .isBetween(500.4, 2500.0 + 1e-6);
    }

    @Test
    void aCrowdOfDifferentCurvesTakesNoQuadraticRoom() {
        Flow[] flows = IntStream.range(0, 30_000)
                .mapToObj(i -> Flow.of("f", ArrivalCurve.tspec(1e-4, 0.5, 1e-5, 1 + i * 1e-6), 0, 1))
                .toArray(Flow[]::new);
        // The peak rates add up to less than the server's, so only the first packets queue.
        assertThat(new PolynomialLinearProgram(sfa(network(false, List.of(PORT, PORT), flows)))
                        .delay(0, Budget.of(10_000_000)))
                .isCloseTo(1500.2, ROUNDING);
    }

    /** The same network for one seed, in other units and orders. A flow's name is its index before shuffling. */
    private static Network randomNetwork(int seed, double second, double bit, boolean shuffled) {
        Random random = new Random(seed);
        List<Integer> places = new ArrayList<>(List.of(0, 1, 2, 3, 4));
        List<Server> servers = new ArrayList<>(Collections.nCopies(places.size(), PORT));
        if (shuffled) {
            Collections.shuffle(places, new Random(1));
        }
        for (int place : places) {
            double rate = random.nextDouble(12, 20) * bit / second;
            Server server = fifo(rate, random.nextDouble(0.3) * second);
            servers.set(place, seed % 2 == 0 ? server.withLine(rate) : server);
        }
        List<Flow> flows = new ArrayList<>();
        for (int flow = 0; flow < 6; flow++) {
            int[] path =
                    random.ints(3, 0, 5).distinct().sorted().map(places::get).toArray();
            ArrivalCurve curve = tokenBucket(random.nextDouble(2) * bit / second, random.nextDouble(1, 8) * bit);
            flows.add(Flow.of(String.valueOf(flow), curve, path).withMaxPacket(bit));
        }
        if (shuffled) {
            Collections.reverse(flows);
        }
        return network(seed % 3 == 0, servers, flows.toArray(Flow[]::new));
    }

    private static Server fifo(double rate, double latency) {
        return Server.queue("s", Multiplexing.FIFO, ServiceCurve.rateLatency(rate, latency));
    }

    private static Flow flow(double rate, double burst, int... path) {
        return Flow.of("f", tokenBucket(rate, burst), path);
    }

    private static Network network(boolean storeAndForward, List<Server> servers, Flow... flows) {
        Network.Builder builder = Network.builder().storeAndForward(storeAndForward);
        servers.forEach(builder::addServer);
        List.of(flows).forEach(builder::addFlow);
        return builder.build();
    }

    private static FifoSeparatedFlowAnalysis sfa(Network network) {
        return new FifoSeparatedFlowAnalysis(new TotalFlowAnalysis(network));
    }

    private static double plp(Network network, int flow) {
        return new PolynomialLinearProgram(sfa(network)).delay(flow, Budget.unlimited());
    }
}
