package org.turnstile.core.admission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.turnstile.core.admission.Fixtures.US;
import static org.turnstile.core.admission.Fixtures.admitting;
import static org.turnstile.core.admission.Fixtures.cutting;
import static org.turnstile.core.admission.Fixtures.editing;
import static org.turnstile.core.admission.Fixtures.flow;
import static org.turnstile.core.admission.Fixtures.gigabit;
import static org.turnstile.core.admission.Fixtures.line;
import static org.turnstile.core.admission.Fixtures.status;
import static org.turnstile.core.admission.Fixtures.triangle;
import static org.turnstile.core.admission.Fixtures.way;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.Reason;
import org.turnstile.core.generator.Topologies;
import org.turnstile.core.topology.Topology;

/** What becomes of flows when the topology changes. */
class RecoveryTest {
    private static List<String> lost(Recovery recovery) {
        return recovery.lost().stream().map(decision -> decision.request().id()).toList();
    }

    private static Topology slowing(Topology topology, double rate) {
        return editing(
                topology, "s1", "s2", port -> port.settings(gigabit().rate(rate).build()));
    }

    @Test
    void aCutLinkMovesOnlyTheFlowsThatUsedIt() {
        Topology topology = triangle(gigabit());
        AdmissionState state =
                admitting(topology, flow("across", "a", "x", 6e8, 1, 1), flow("local", "b", "c", 1e6, 1, 1));
        Recovery recovery = state.withTopology(cutting(topology, "s1", "s2"));

        assertThat(recovery.moved()).containsExactly("across");
        assertThat(recovery.lost()).isEmpty();
        assertThat(way(recovery.change().state(), "across")).containsExactly("s3", "s2", "x");
        assertThat(recovery.change().put()).extracting(Reservation::draining).containsExactly(true, false);
    }

    @Test
    void aFlowWhoseDeadlineMissesTheDetourIsLost() {
        Topology topology = triangle(gigabit());
        Recovery recovery =
                admitting(topology, flow("f", "a", "x", 1e6, 1, 50 * US)).withTopology(cutting(topology, "s1", "s2"));
        assertThat(recovery.lost().get(0).reason().orElseThrow().code()).isEqualTo(Reason.Code.DEADLINE);
        assertThat(recovery.change().state().flow("f")).isEmpty();
    }

    @Test
    void theLeastImportantAndThenTheYoungestGoFirst() {
        Topology topology = line(2, gigabit());
        FlowRequest vital =
                flow("vital", "c", "z", 2e8, 1, 1).toBuilder().importance(5).build();
        AdmissionState state =
                admitting(topology, flow("old", "a", "x", 2e8, 1, 1), flow("young", "b", "y", 2e8, 1, 1), vital);

        assertThat(lost(state.withTopology(slowing(topology, 5e8)))).containsExactly("young");
        assertThat(lost(state.withTopology(slowing(topology, 3e8)))).containsExactly("old", "young");
    }

    @Test
    void survivorsAreUnprovenUntilTheEvictedHaveDrained() {
        Topology topology = line(2, gigabit().queues(1));
        Topology slowed = editing(
                topology,
                "s1",
                "s2",
                port -> port.settings(gigabit().queues(1).rate(3e8).build()));
        AdmissionState after = admitting(topology, flow("old", "a", "x", 2e8, 1, 1), flow("young", "b", "y", 2e8, 1, 1))
                .withTopology(slowed)
                .change()
                .state();
        assertThat(status(after, "old").slack()).isNegative();
        assertThat(status(after.freeDrained().state(), "old").slack()).isPositive();
    }

    @Test
    void aFlowFollowsItsHostAndIsLostWithIt() {
        Topology topology = line(2, gigabit());
        AdmissionState state = admitting(topology, flow("f", "a", "x", 1e6, 1, 1));
        Map<String, String> endpoints = new HashMap<>(topology.endpoints());
        endpoints.put("x", endpoints.get("c"));
        Recovery moved = state.withTopology(Topology.of(topology.switches(), topology.ports(), endpoints));
        assertThat(way(moved.change().state(), "f")).containsExactly("c");

        endpoints.remove("x");
        Recovery gone = state.withTopology(Topology.of(topology.switches(), topology.ports(), endpoints));
        assertThat(gone.lost().get(0).reason().orElseThrow().code()).isEqualTo(Reason.Code.NO_ROUTE);
    }

    @Test
    void aRingCutAnywhereKeepsEveryPairBecauseTurnsAreRecomputed() {
        int size = 6;
        Topology ring = Topologies.ring(size, gigabit().build());
        AdmissionState state = AdmissionState.empty(ring);
        for (int pair = 0; pair < size * size; pair++) {
            if (pair / size != pair % size) {
                state = admitting(state, flow("f" + pair, "h" + pair / size, "h" + pair % size, 1e6, 1, 1));
            }
        }
        for (int cut = 0; cut < size; cut++) {
            Recovery recovery = state.withTopology(cutting(ring, "s" + cut, "s" + (cut + 1) % size));
            assertThat(recovery.lost()).isEmpty();
            Recovery healed = recovery.change().state().withTopology(ring);
            assertThat(healed.moved()).isEmpty();
            assertThat(healed.change().state().size()).isEqualTo(state.size());
        }
    }
}
