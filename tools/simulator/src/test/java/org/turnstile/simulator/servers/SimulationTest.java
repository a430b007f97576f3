package org.turnstile.simulator.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.turnstile.simulator.servers.LazyPace.Segment;
import org.turnstile.simulator.servers.Shaper.Bucket;

class SimulationTest {
    private static final double NEVER = Double.POSITIVE_INFINITY;
    private static final Pace ONE_A_SECOND_AFTER_ONE = new LazyPace(List.of(new Segment(1, 1)), 10, NEVER);

    @Test
    void eachDisciplineSendsInItsOwnOrder() {
        assertThat(order(Discipline.fifo())).containsExactly(0, 1, 2);
        assertThat(order(Discipline.lifo())).containsExactly(2, 1, 0);
        assertThat(order(Discipline.shortestInSystem())).containsExactly(1, 0, 2);
        assertThat(order(Discipline.flowPriority(flow -> flow == 0 ? 1 : 0))).containsExactly(1, 2, 0);
        assertThat(order(Discipline.windowedRandom(2)).get(0)).isIn(0, 1);
    }

    @Test
    void aLazyQueueServesItsCurveUntilItHurries() {
        assertThat(departures(new Queue(ONE_A_SECOND_AFTER_ONE, Discipline.fifo()), 0, 0, 9))
                .containsExactly(2.0, 3.0, 11.0);
        Pace hurried = new LazyPace(List.of(new Segment(1, 1)), 4, 2);
        assertThat(departures(new Queue(hurried, Discipline.fifo()), 0, 0, 0)).containsExactly(2.0, 2.25, 2.5);
    }

    @Test
    void aSlottedQueueSendsOnlyInItsSlots() {
        Station slotted = new Queue(new SlottedPace(1, 2, 3, 0), Discipline.fifo());
        assertThat(departures(slotted, 0, 0, 0, 9.5)).containsExactly(4.0, 5.0, 9.0, 13.5);
    }

    @Test
    void aShaperWaitsForEveryBucket() {
        Station shaper = new Shaper(List.of(new Bucket(1, 2), new Bucket(4, 1)));
        assertThat(departures(shaper, 0, 0, 0, 0, 9)).containsExactly(0.0, 0.25, 1.0, 2.0, 9.0);
    }

    @Test
    void twoPacketsOverTwoLinksTakeThreePacketTimes() {
        Station link = new Queue(new LazyPace(List.of(new Segment(1, 0)), 1, NEVER), Discipline.lifo());
        Simulation.Flow flow = new Simulation.Flow(
                List.of(List.of(0, 1)), Sources.greedy(0, () -> 1, 1, 0, 2), new Shaper(List.of(new Bucket(1, 2))));
        Simulation run = new Simulation(List.of(link, link), List.of(flow), 1);
        assertThat(run.delay(0)).isEqualTo(3);
        assertThat(run.flowBacklog(0)).isEqualTo(2);
        assertThat(run.stationBacklog(1)).isEqualTo(1);
        assertThat(run.outputBurst(0, 0, 0.5)).isEqualTo(1.5);
    }

    @Test
    void anOnOffSourceHasItsMeanRate() {
        List<Packet> packets = Sources.markovOnOff(0, 100, 0.05, 0.15, 2000, new SplittableRandom(1));
        assertThat(packets.size() / 2000.0).isCloseTo(25, within(1.0));
    }

    private static List<Integer> order(Discipline discipline) {
        List<Packet> arrivals = List.of(new Packet(0, 1, -2, 0), new Packet(1, 1, -1, 0.1), new Packet(2, 1, -3, 0.2));
        return new Queue(ONE_A_SECOND_AFTER_ONE, discipline)
                .forward(arrivals, new SplittableRandom(1)).stream()
                        .map(Packet::flow)
                        .toList();
    }

    private static List<Double> departures(Station station, double... times) {
        List<Packet> arrivals = IntStream.range(0, times.length)
                .mapToObj(i -> new Packet(0, 1, times[i], times[i]))
                .toList();
        return station.forward(arrivals, new SplittableRandom(1)).stream()
                .map(Packet::time)
                .toList();
    }
}
