package org.turnstile.sandbox.e2e.operation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.turnstile.sandbox.e2e.operation.Operator.request;
import static org.turnstile.sandbox.e2e.operation.Operator.way;
import static org.turnstile.sandbox.harness.TestBed.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.turnstile.sandbox.harness.EndToEnd;
import org.turnstile.sandbox.harness.TestBed;
import org.turnstile.sandbox.launcher.Sandbox;

@EndToEnd
class FailureIT {
    private final TestBed bed;
    private final Operator operator;

    FailureIT(TestBed bed) {
        this.bed = bed;
        operator = new Operator(bed.rest());
    }

    @Test
    void aFlowMovesAroundALostLinkAndOneThatIsCutOffIsLostUntilItReturns() {
        assertThat(way(operator.install(request("a", "h1", "h2", 1, 5)))).containsExactly("s2", "h2");
        JsonNode bystander = operator.install(request("bystander", "h3", "h4", 1, 5));

        bed.network().linkDown("s1", "s2");
        awaitWay("a", "s6", "s5", "s2", "h2");

        bed.network().portDown("s1/3");
        JsonNode lost = operator.await("a", "lost");
        assertThat(lost.path("guaranteed").asBoolean()).isFalse();
        assertThat(lost.path("bound").isNull()).isTrue();
        assertThat(lost.path("problem").asText()).startsWith("no-route");
        operator.awaitTablesInStep();

        bed.network().linkUp("s1", "s2");
        awaitWay("a", "s2", "h2");
        assertThat(operator.list("decisions?limit=2", "decisions"))
                .extracting(decision -> decision.path("outcome").asText())
                .containsExactly("restored", "lost");
        assertThat(operator.flow("bystander").path("path")).isEqualTo(bystander.path("path"));
    }

    @Test
    void aFlowIsLostRatherThanMovedPastItsDeadline() {
        // Each hop takes a frame of its own, a best-effort frame and 10 us, so four need over 130 us.
        operator.install(request("a", "h1", "h2", 1, 5).put("deadline", "120us"));

        bed.network().linkDown("s1", "s2");

        assertThat(operator.await("a", "lost").path("problem").asText()).startsWith("deadline");
    }

    @Test
    void aLostSwitchIsAvoidedAndItsLeftoversAreRemovedWhenItReturns() {
        String transit =
                way(operator.install(request("through", "h1", "h4", 1, 5))).get(0);
        String itsHost = transit.replace('s', 'h');
        operator.install(request("from", itsHost, "h4", 1, 5));

        bed.network().switchDown(transit);
        operator.await("from", "lost");
        assertThat(way(operator.await("through", "installed"))).doesNotContain(transit);

        bed.network().switchUp(transit);
        operator.await("from", "installed");
        operator.awaitTablesInStep();
    }

    @Test
    void aFlowFollowsItsHosts() {
        operator.install(request("a", "h1", "h2", 1, 5));

        bed.network().moveHost("h2", "s6");
        awaitWay("a", "s6", "h2");
        bed.network().moveHost("h1", "s5");

        eventually().until(() -> operator.flow("a").at("/path/0/from").asText().equals("s5"));
        operator.awaitTablesInStep();
    }

    @Test
    void aSlowerPortDropsTheLeastImportantAndThenTheYoungestAndTakesThemBackLater() {
        operator.install(request("oldest", "h1", "h6", 1, 20).put("importance", -1));
        operator.install(request("old", "h2", "h6", 1, 20));
        operator.install(request("young", "h3", "h6", 1, 20));
        operator.install(request("important", "h4", "h6", 1, 20).put("importance", 5));

        setRateAtH6("50Mbps");
        operator.await("young", "lost");
        operator.awaitTablesInStep();
        assertThat(guaranteed()).containsExactly("important", "old");

        setRateAtH6("70Mbps");
        operator.await("young", "installed");
        assertThat(guaranteed()).containsExactly("important", "old", "young");

        operator.delete("old").ok();
        operator.await("oldest", "installed");
        operator.awaitTablesInStep();
    }

    private List<String> guaranteed() {
        return operator.flows().values().stream()
                .filter(flow -> flow.path("guaranteed").asBoolean())
                .map(flow -> flow.path("id").asText())
                .toList();
    }

    private void setRateAtH6(String rate) {
        ObjectNode config =
                (ObjectNode) bed.rest().get(Sandbox.APP_CONFIG + "/ports").ok().json();
        config.with("ports").with(bed.network().deviceId("s6") + "/1").put("rate", rate);
        bed.configure("ports", config.toString());
    }

    private void awaitWay(String id, String... way) {
        eventually().untilAsserted(() -> assertThat(way(operator.flow(id))).containsExactly(way));
        operator.awaitTablesInStep();
    }
}
