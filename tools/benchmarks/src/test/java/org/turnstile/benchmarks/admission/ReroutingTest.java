package org.turnstile.benchmarks.admission;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.Traffic;
import org.turnstile.core.generator.Wiring;
import org.turnstile.core.topology.Topology;

/** A link holds one of two flows, and only the first flow's deadline allows the detour. */
class ReroutingTest {
    private static final Budgets BUDGETS = Budgets.of(0, 1);

    private final Topology triangle = new Wiring(() -> Network.ports(1e9))
            .link("a", "b")
            .link("a", "c")
            .link("c", "b")
            .host("source", "a")
            .host("patient", "b")
            .host("urgent", "b")
            .build();

    @Test
    void withoutItTheSecondFlowIsRefused() {
        assertThat(admitsBoth(DetServ.chameleon(triangle, BUDGETS))).isFalse();
    }

    @Test
    void movingTheFirstFlowFreesItsLink() {
        assertThat(admitsBoth(new Rerouting(triangle, BUDGETS))).isTrue();
    }

    private static boolean admitsBoth(Admitter admitter) {
        assertThat(admitter.admit(request("patient", 400e6, 10e-3))).isTrue();
        return admitter.admit(request("urgent", 700e6, 2.5e-3));
    }

    private static FlowRequest request(String destination, double rate, double deadline) {
        return FlowRequest.builder()
                .id(destination)
                .source("source")
                .destination(destination)
                .traffic(Traffic.tokenBucket(rate, 12_000, 12_000, 12_000))
                .deadline(deadline)
                .build();
    }
}
