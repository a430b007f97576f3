package org.turnstile.sandbox.e2e.triggers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.turnstile.sandbox.e2e.triggers.ForeignRules.OTHER_APP;
import static org.turnstile.sandbox.e2e.triggers.ForeignRules.TO_CONTROLLER;
import static org.turnstile.sandbox.e2e.triggers.ForeignRules.udp;
import static org.turnstile.sandbox.harness.TestBed.eventually;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.turnstile.sandbox.harness.EndToEnd;
import org.turnstile.sandbox.harness.TestBed;
import org.turnstile.sandbox.launcher.Applications;

@EndToEnd
class GuardIT {
    private static final String HIGHEST_QUEUE =
            "{\"type\": \"QUEUE\", \"queueId\": 1}, {\"type\": \"OUTPUT\", \"port\": \"1\"}";

    private final TestBed bed;
    private final Observer observer;
    private final ForeignRules rules;

    GuardIT(TestBed bed) {
        this.bed = bed;
        observer = new Observer(bed);
        rules = new ForeignRules(bed);
    }

    @Test
    void aRuleInAProtectedQueuePutsItsFlowsAtRiskUntilItGoes() {
        admit("near", "h1", "h2");
        admit("far", "h4", "h5");
        observer.awaitInstalled(2);

        String rule = rules.add("s2", 100, udp(7), HIGHEST_QUEUE);

        awaitAtRisk("near");
        assertThat(findings()).singleElement().asString().contains(OTHER_APP, "protected queue 1");
        assertThat(bed.cli("turnstile-check").out()).contains(OTHER_APP, "near");
        assertThat(bed.log()).contains(findings().get(0));
        assertThat(bed.rulesOf(OTHER_APP)).hasSize(1);

        bed.rest().delete(rule).ok();
        observer.awaitInstalled(2);
        assertThat(findings()).isEmpty();
    }

    @Test
    void rulesThatWereThereFirstCountAndHarmlessOnesDoNot() {
        rules.add("s1", 65_000, "{\"type\": \"ETH_TYPE\", \"ethType\": \"0x806\"}", TO_CONTROLLER);
        rules.add("s1", 40_000, "{\"type\": \"ETH_TYPE\", \"ethType\": \"0x800\"}", TO_CONTROLLER);
        rules.add("s1", 60_000, udp(53), TO_CONTROLLER);
        rules.add("s2", 100, udp(7), "{\"type\": \"QUEUE\", \"queueId\": 0}, {\"type\": \"OUTPUT\", \"port\": \"1\"}");
        String shadow = rules.add("s4", 60_000, udp(5004), TO_CONTROLLER);
        admit("near", "h1", "h2");
        admit("far", "h4", "h5");
        awaitAtRisk("far");
        assertThat(findings()).singleElement().asString().contains("shadows");

        // The mark is stored, and its cause goes while nobody watches.
        bed.applications().deactivate(Applications.TURNSTILE);
        eventually().until(() -> bed.rest().get("/onos/turnstile/flows").status() == 404);
        bed.rest().delete(shadow).ok();
        rules.add("s2", 100, udp(8), HIGHEST_QUEUE);
        bed.applications().activate(Applications.TURNSTILE);

        awaitAtRisk("near");
        assertThat(findings()).singleElement().asString().contains("protected queue");
    }

    @Test
    void withTheSettingOffendingRulesAreRemoved() {
        admit("near", "h1", "h2");
        rules.add("s1", 60_000, udp(53), TO_CONTROLLER);
        rules.add("s1", 50_000, udp(5004), TO_CONTROLLER);
        awaitAtRisk("near");

        bed.configure("automatic", "{\"foreignRules\": \"remove\"}");
        rules.add("s5", 100, udp(7), HIGHEST_QUEUE);

        eventually()
                .untilAsserted(() -> assertThat(bed.rulesOf(OTHER_APP))
                        .extracting(rule -> rule.path("priority").asInt())
                        .containsExactly(60_000));
        observer.awaitInstalled(1);
        eventually().untilAsserted(() -> assertThat(findings()).isEmpty());
    }

    private void admit(String id, String source, String destination) {
        bed.rest()
                .post("/onos/turnstile/flows", """
                {"id": "%s", "source": "%s", "destination": "%s", "match": {"protocol": "udp", "dstPort": 5004},
                 "traffic": {"rate": "5Mbps", "burst": "3000B"}, "deadline": "5ms"}
                """.formatted(id, source, destination))
                .ok();
    }

    /** And until every other flow is guaranteed. */
    private void awaitAtRisk(String id) {
        eventually()
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(observer.flows())
                        .filteredOn(flow -> !flow.path("guaranteed").asBoolean())
                        .singleElement()
                        .satisfies(flow -> {
                            assertThat(flow.path("id").asText()).isEqualTo(id);
                            assertThat(flow.path("state").asText()).isEqualTo("at-risk");
                            assertThat(flow.path("problem").asText()).contains(OTHER_APP);
                        }));
    }

    private List<String> findings() {
        return observer.list("check", "findings").stream()
                .filter(finding -> finding.path("kind").asText().equals("foreign-rule"))
                .map(finding -> finding.path("message").asText())
                .toList();
    }
}
