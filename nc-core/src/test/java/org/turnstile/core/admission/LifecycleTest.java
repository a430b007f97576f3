package org.turnstile.core.admission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.turnstile.core.admission.Fixtures.FRAME;
import static org.turnstile.core.admission.Fixtures.US;
import static org.turnstile.core.admission.Fixtures.admitting;
import static org.turnstile.core.admission.Fixtures.editing;
import static org.turnstile.core.admission.Fixtures.flow;
import static org.turnstile.core.admission.Fixtures.flows;
import static org.turnstile.core.admission.Fixtures.gigabit;
import static org.turnstile.core.admission.Fixtures.line;
import static org.turnstile.core.admission.Fixtures.refusal;
import static org.turnstile.core.admission.Fixtures.status;
import static org.turnstile.core.admission.Fixtures.triangle;
import static org.turnstile.core.admission.Fixtures.twins;
import static org.turnstile.core.admission.Fixtures.way;

import org.junit.jupiter.api.Test;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.Reason;

/** Choosing a place, and changing, moving and releasing a flow. */
class LifecycleTest {
    @Test
    void aFullLinkSendsTheNextFlowOverItsTwin() {
        AdmissionState state =
                admitting(twins(gigabit()), flow("one", "a", "x", 6e8, 1, 1), flow("two", "b", "y", 6e8, 1, 1));
        assertThat(firstPort(state, "one")).isNotEqualTo(firstPort(state, "two"));
    }

    @Test
    void aFlowThatWouldHarmAnotherGoesRoundIt() {
        AdmissionState state = admitting(
                twins(gigabit().queues(1)),
                flow("tight", "a", "x", 1e6, 1, 50 * US),
                flow("bursty", "b", "y", 1e6, 20, 1),
                flow("another", "c", "z", 1e6, 20, 1));
        assertThat(firstPort(state, "tight")).isNotIn(firstPort(state, "bursty"), firstPort(state, "another"));
    }

    @Test
    void aTightDeadlineTakesTheFasterRouteOverTheShorter() {
        var topology = editing(
                triangle(gigabit()),
                "s1",
                "s2",
                port -> port.settings(gigabit().propagation(1e-3).build()));
        AdmissionState state = admitting(topology, flow("f", "a", "x", 1e6, 1, 500 * US));
        assertThat(way(state, "f")).containsExactly("s3", "s2", "x");
    }

    @Test
    void aReleasedShareIsFreeOnlyAfterDraining() {
        FlowRequest next = flow("next", "b", "y", 6e8, 1, 1);
        AdmissionState state = admitting(line(2, gigabit()), flow("old", "a", "x", 6e8, 1, 1));
        long serial = status(state, "old").reservation().serial();
        double bound = status(state, "old").bound().delay();

        AdmissionState retired = state.retire("old").state();
        assertThat(retired.flow("old")).isEmpty();
        assertThat(retired.drainTime(serial)).isGreaterThanOrEqualTo(bound);
        assertThat(refusal(retired, next).code()).isEqualTo(Reason.Code.CAPACITY);

        Change freed = retired.free(serial);
        assertThat(freed.removed()).containsExactly(serial);
        assertThat(freed.state().ports()).allMatch(port -> port.rate() == 0);
        admitting(freed.state(), next);
    }

    @Test
    void drainingLastsUntilTheBacklogThatTheFlowCausedIsGone() {
        // Its 40 frames leave in half a millisecond, but others' take their place and only 10 Mb/s is spare to clear
        // them.
        AdmissionState state = admitting(
                line(1, gigabit().queues(1)),
                flow("steady", "a", "x", 9.9e8, 1, 1),
                flow("burst", "b", "x", 1e3, 40, 1));
        long serial = status(state, "burst").reservation().serial();
        assertThat(state.retire("burst").state().drainTime(serial)).isBetween(40 * FRAME / 1e7, 43 * FRAME / 1e7);
    }

    @Test
    void aChangeInPlaceCountsBothBurstsButOnlyTheGreaterRate() {
        AdmissionState state = admitting(line(1, gigabit()), flow("f", "a", "x", 6e8, 2, 1));
        Outcome changed = state.replace(flow("f", "a", "x", 7e8, 3, 1));

        assertThat(changed.decision().bound().orElseThrow().delay()).isBetween(72 * US, 72.001 * US);
        AdmissionState drained = changed.change().state().freeDrained().state();
        assertThat(status(drained, "f").bound().delay()).isBetween(48 * US, 48.001 * US);
        assertThat(status(drained, "f").reservation().seniority())
                .isEqualTo(status(state, "f").reservation().seniority());
    }

    @Test
    void aLoweredRateStaysReservedUntilTheOldContractHasDrained() {
        FlowRequest next = flow("next", "b", "x", 6e8, 1, 1);
        AdmissionState lowered = admitting(line(1, gigabit()), flow("f", "a", "x", 6e8, 1, 1))
                .replace(flow("f", "a", "x", 1e8, 1, 1))
                .change()
                .state();
        assertThat(refusal(lowered, next).code()).isEqualTo(Reason.Code.CAPACITY);
        admitting(lowered.freeDrained().state(), next);
    }

    @Test
    void aNewDeadlineAloneNeedsNoRoom() {
        AdmissionState state =
                admitting(line(1, gigabit().queues(1).buffer(12 * FRAME)), flow("f", "a", "x", 1e6, 10, 1));
        assertThat(state.replace(flow("f", "a", "x", 1e6, 10, 133 * US))
                        .decision()
                        .admitted())
                .isTrue();
    }

    @Test
    void aRefusedChangeLeavesTheOldContract() {
        AdmissionState state = admitting(line(2, gigabit()), flow("f", "a", "x", 1e6, 1, 1));
        Outcome outcome = state.replace(flow("f", "a", "x", 1e6, 1, US));
        assertThat(outcome.decision().admitted()).isFalse();
        assertThat(outcome.change().state()).isSameAs(state);
        assertThat(outcome.change().put()).isEmpty();
    }

    @Test
    void anEarlierFlowIsMovedToMakeRoom() {
        AdmissionState state =
                admitting(twins(gigabit()), flow("one", "a", "x", 4e8, 1, 1), flow("two", "b", "y", 4e8, 1, 1));
        FlowRequest wide = flow("wide", "c", "z", 8e8, 1, 1);
        assertThat(firstPort(state, "one")).isNotEqualTo(firstPort(state, "two"));
        assertThat(refusal(state, wide).code()).isEqualTo(Reason.Code.CAPACITY);

        AdmissionState moving = state.makeRoomFor(wide).orElseThrow().state();
        assertThat(moving.draining()).hasSize(1);
        assertThat(flows(moving)).allMatch(flow -> flow.slack() >= 0);
        assertThat(moving.admit(wide).decision().admitted())
                .as("before the old route has drained")
                .isFalse();
        admitting(moving.freeDrained().state(), wide);
    }

    @Test
    void aCalmFlowGivesUpTheFastLinkToAnUrgentOne() {
        var topology = editing(
                triangle(gigabit()),
                "s1",
                "s3",
                port -> port.settings(gigabit().propagation(5e-3).build()));
        FlowRequest urgent = flow("urgent", "b", "y", 6e8, 1, 1e-3);
        AdmissionState state = admitting(topology, flow("calm", "a", "x", 4.5e8, 1, 1));
        assertThat(refusal(state, urgent).code()).isEqualTo(Reason.Code.DEADLINE);

        AdmissionState moved =
                state.makeRoomFor(urgent).orElseThrow().state().freeDrained().state();
        assertThat(way(admitting(moved, urgent), "calm")).containsExactly("s3", "s2", "x");
    }

    @Test
    void nothingIsMovedIfNoMoveHelps() {
        AdmissionState state = admitting(line(2, gigabit()), flow("one", "a", "x", 4e8, 1, 1));
        assertThat(state.makeRoomFor(flow("wide", "c", "z", 8e8, 1, 1))).isEmpty();
    }

    private static String firstPort(AdmissionState state, String id) {
        return status(state, id).reservation().path().get(0).port();
    }
}
