package org.turnstile.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.turnstile.app.api.Verdict;
import org.turnstile.app.rig.Square;
import org.turnstile.core.contract.Decision;
import org.turnstile.core.contract.Reason;

class DecisionLogTest {
    private final DecisionLog log = new DecisionLog();

    @Test
    void endlessRetriesPushNothingOut() {
        refuse("once");
        for (int retry = 0; retry < 3 * DecisionLog.CAPACITY; retry++) {
            refuse("retried");
        }

        assertThat(log.latest(10))
                .extracting(verdict -> verdict.decision().request().id(), Verdict::count)
                .containsExactly(tuple("retried", 3L * DecisionLog.CAPACITY), tuple("once", 1L));
    }

    @Test
    void keepsOnlyTheLatest() {
        for (int flow = 0; flow <= DecisionLog.CAPACITY; flow++) {
            refuse("f" + flow);
        }

        assertThat(log.latest(Integer.MAX_VALUE))
                .hasSize(DecisionLog.CAPACITY)
                .noneMatch(verdict -> verdict.decision().request().id().equals("f0"));
    }

    private void refuse(String id) {
        Decision refusal =
                Decision.refusal(Square.flow(id, 1, 2, 1, 1e6).request(), Reason.of(Reason.Code.BUFFER, "full"));
        log.add(List.of(Verdict.of(Verdict.Kind.REFUSED, refusal, "test", Instant.now())));
    }
}
