package org.turnstile.sandbox.e2e.operation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.turnstile.sandbox.e2e.operation.Operator.request;
import static org.turnstile.sandbox.harness.TestBed.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.turnstile.sandbox.harness.EndToEnd;
import org.turnstile.sandbox.harness.TestBed;
import org.turnstile.sandbox.launcher.Applications;
import org.turnstile.sandbox.network.Conditions;
import org.turnstile.sandbox.network.Conditions.Fault;

@EndToEnd
class RestartIT {
    private final TestBed bed;
    private final Operator operator;

    RestartIT(TestBed bed) {
        this.bed = bed;
        operator = new Operator(bed.rest());
    }

    /** At the kill, flows are installed, half installed, half removed, and being decided. */
    @Test
    void afterAKillAndSlowDiscoveryEveryAcknowledgedFlowIsBackOnItsRoute() {
        Map<String, JsonNode> paths = new ConcurrentHashMap<>();
        paths.put(
                "installed",
                operator.install(request("installed", "h1", "h4", 1, 5)).path("path"));
        operator.install(request("released", "h3", "h2", 1, 5));
        bed.network().ruleFault("s3", Fault.STALL);
        operator.delete("released").ok();
        paths.put(
                "half",
                operator.post(request("half", "h2", "h3", 1, 5)).ok().json().path("path"));
        CompletableFuture<Void> stream = CompletableFuture.runAsync(
                () -> {
                    for (int pair = 0; ; pair++) {
                        var there = request("there" + pair, "h5", "h6", pair, 0.01);
                        var back = request("back" + pair, "h6", "h5", pair, 0.01);
                        for (JsonNode decision : operator.postBatch(List.of(there, back))
                                .ok()
                                .json()
                                .path("decisions")) {
                            paths.put(decision.path("id").asText(), decision.path("path"));
                        }
                    }
                },
                task -> new Thread(task).start());
        eventually().pollInterval(Duration.ofMillis(3)).until(() -> paths.size() >= 20);

        bed.nodes().get(0).kill();
        eventually().until(stream::isDone);
        bed.sandbox().network().change(faults -> Conditions.NONE);
        bed.reboot(Duration.ofSeconds(8));
        bed.sandbox().awaitApp();

        operator.awaitTablesInStep();
        Map<String, JsonNode> flows = operator.flows();
        assertThat(flows.values()).allMatch(flow -> flow.path("guaranteed").asBoolean());
        assertThat(flows).containsKeys(paths.keySet().toArray(String[]::new)).doesNotContainKey("released");
        paths.forEach(
                (id, path) -> assertThat(flows.get(id).path("path")).as(id).isEqualTo(path));
        // The pair whose answer was lost is there whole or not at all.
        assertThat(flows.size() - paths.size()).isIn(0, 2);
        assertThat(operator.list("decisions", "decisions"))
                .as("flows lost or restored")
                .isEmpty();
    }

    @Test
    void deactivationCleansTheSwitchesAndAnUpgradeBringsEveryFlowBack() {
        JsonNode before = operator.install(request("a", "h1", "h4", 1, 5));

        bed.applications().deactivate(Applications.TURNSTILE);
        eventually().untilAsserted(() -> {
            assertThat(new Tables(operator).rules).isEmpty();
            assertThat(new Tables(operator).meters).isEmpty();
        });
        assertThat(bed.network().tables("s1")).noneMatch(line -> line.startsWith("meter") || line.contains("QUEUE"));
        bed.reinstall();

        assertThat(operator.await("a", "installed")).isEqualTo(before);
        operator.awaitTablesInStep();
    }
}
