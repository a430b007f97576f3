package org.turnstile.simulator.ports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.turnstile.simulator.ports.FlowModel.Step;
import org.turnstile.simulator.ports.PortModel.Order;
import org.turnstile.simulator.ports.PortModel.Piece;

/** The simulator against worst cases that can be derived by hand. Ports send 100 bit/s. */
class AdversaryTest {
    private static final Offset<Double> EXACTLY = within(1e-6);
    private static final PortModel PLAIN = port(Order.FIFO, List.of(), List.of(), false);

    @Test
    void countsProcessingBlockingOverheadPropagationAndTheDelayElement() {
        PortModel port = new PortModel(100, 1, 3, 5, 20, 180, Order.FIFO, List.of(), List.of(), List.of(), 7, false);

        // At each of two hops: processing, a best-effort frame, the packet itself, the element and propagation.
        assertThat(hunted(List.of(port, port), flow(0, 1e-3, 100, 0, 0, 1)).worstDelay(0))
                .isCloseTo(2 * (3 + 2 + 1.2 + 7 + 5), EXACTLY);
    }

    @Test
    void smallPacketsMultiplyTheOverhead() {
        PortModel port = new PortModel(100, 1, 0, 0, 20, 0, Order.FIFO, List.of(), List.of(), List.of(), 0, false);
        Adversary adversary = hunted(
                List.of(port), new FlowModel(0, List.of(new Limit(1e-3, 200)), 10, 100, List.of(new Step(0, 0))));
        adversary.synchronise(1);

        assertThat(adversary.worstDelay(0)).isCloseTo(20 * (10 + 20) / 100.0, EXACTLY);
        assertThat(adversary.worstBacklog(0, 0)).isCloseTo(200, EXACTLY);
    }

    @Test
    void timesACrossBurstToMeetTheVictimDownstream() {
        Adversary adversary =
                hunted(List.of(PLAIN, PLAIN, PLAIN), flow(0, 1e-3, 100, 0, 0, 1, 2), flow(1, 1e-3, 500, 0, 2));

        assertThat(adversary.worstDelay(0)).isCloseTo(3 + 5, EXACTLY);
    }

    @Test
    void aLowerPriorityBlocksForOneFrameAndWaitsForAllAbove() {
        Adversary adversary = hunted(List.of(PLAIN), flow(0, 45, 200, 0, 0), flow(0, 1e-3, 300, 1, 0));

        assertThat(adversary.worstDelay(0)).isCloseTo(1 + 2, EXACTLY);
        // The last low frame starts at 6 s: after its two siblings, the high burst and two further high frames.
        assertThat(adversary.worstDelay(1)).isCloseTo(7, EXACTLY);
    }

    @Test
    void weakerOrdersLetLaterPacketsOvertake() {
        FlowModel victim = flow(0, 1e-3, 100, 0, 0);
        FlowModel cross = flow(0, 70, 200, 0, 0);
        PortModel arbitrary = port(Order.ARBITRARY, List.of(), List.of(), false);
        PortModel reordering = port(Order.REORDERING, List.of(), List.of(), false);

        // The cross flow's packets come at 0, 0, 1.43, 2.86 and 4.29 s, so it keeps the port busy for 4 s.
        assertThat(hunted(List.of(PLAIN), victim, cross).worstDelay(0)).isCloseTo(3, EXACTLY);
        assertThat(hunted(List.of(arbitrary), victim, cross).worstDelay(0)).isCloseTo(5, EXACTLY);
        // Alone and with a third packet in its burst, the flow can do the same to one of its own.
        FlowModel alone = flow(0, 70, 300, 0, 0);
        assertThat(hunted(List.of(arbitrary), alone).worstDelay(0)).isCloseTo(3, EXACTLY);
        assertThat(hunted(List.of(reordering), alone).worstDelay(0)).isCloseTo(5, EXACTLY);
    }

    @Test
    void aServiceCurveIsServedAsSlowlyAsItAllows() {
        PortModel port = port(Order.FIFO, List.of(new Piece(10, 1), new Piece(50, 20)), List.of(), false);

        assertThat(hunted(List.of(port), flow(0, 1e-3, 100, 0, 0)).worstDelay(0))
                .isCloseTo(1 + 10, EXACTLY);
        assertThat(hunted(List.of(port), flow(0, 1e-3, 500, 0, 0)).worstDelay(0))
                .isCloseTo(20 + 10, EXACTLY);
    }

    @Test
    void aShaperHoldsBackWhatExceedsItsBurst() {
        PortModel port = port(Order.FIFO, List.of(), List.of(new Limit(10, 200)), false);

        assertThat(hunted(List.of(port), flow(0, 1e-3, 500, 0, 0)).worstDelay(0))
                .isCloseTo(300 / 10.0 + 1, EXACTLY);
    }

    @Test
    void aShapedIngressSpreadsTheBurst() {
        PortModel port = port(Order.FIFO, List.of(), List.of(), true);

        assertThat(hunted(List.of(port), flow(0, 1e-3, 500, 0, 0)).worstDelay(0))
                .isCloseTo(1, EXACTLY);
    }

    private static Adversary hunted(List<PortModel> ports, FlowModel... flows) {
        Adversary adversary = new Adversary(ports, List.of(flows), 1);
        for (int victim = 0; victim < flows.length; victim++) {
            adversary.hunt(victim, 50, 20);
        }
        return adversary;
    }

    private static PortModel port(Order order, List<Piece> service, List<Limit> shaper, boolean shapedIngress) {
        return new PortModel(100, 2, 0, 0, 0, 0, order, service, List.of(), shaper, 0, shapedIngress);
    }

    /** A flow of 100 bit packets. */
    private static FlowModel flow(int ingress, double rate, double burst, int priority, int... ports) {
        return new FlowModel(
                ingress,
                List.of(new Limit(rate, burst)),
                100,
                100,
                Arrays.stream(ports).mapToObj(port -> new Step(port, priority)).toList());
    }
}
