package org.turnstile.sandbox.e2e.triggers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.turnstile.sandbox.harness.TestBed.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.turnstile.sandbox.harness.EndToEnd;
import org.turnstile.sandbox.harness.TestBed;
import org.turnstile.sandbox.launcher.Applications;

@EndToEnd
class GuardIT {
    private static final String OTHER_APP = "org.example.other";
    private static final String TO_CONTROLLER = "{\"type\": \"OUTPUT\", \"port\": \"CONTROLLER\"}";
    private static final String HIGHEST_QUEUE =
            "{\"type\": \"QUEUE\", \"queueId\": 1}, {\"type\": \"OUTPUT\", \"port\": \"1\"}";

    private final TestBed bed;
    private final Observer observer;

    GuardIT(TestBed bed) {
        this.bed = bed;
        observer = new Observer(bed);
    }

    @Test
    void aRuleInAProtectedQueuePutsItsFlowsAtRiskUntilItGoes() {
        admit("near", "h1", "h2");
        admit("far", "h4", "h5");
        observer.awaitInstalled(2);

        String rule = addRule("s2", 100, udp(7), HIGHEST_QUEUE);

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
        addRule("s1", 65_000, "{\"type\": \"ETH_TYPE\", \"ethType\": \"0x806\"}", TO_CONTROLLER);
        addRule("s1", 40_000, "{\"type\": \"ETH_TYPE\", \"ethType\": \"0x800\"}", TO_CONTROLLER);
        addRule("s1", 60_000, udp(53), TO_CONTROLLER);
        addRule("s2", 100, udp(7), "{\"type\": \"QUEUE\", \"queueId\": 0}, {\"type\": \"OUTPUT\", \"port\": \"1\"}");
        String shadow = addRule("s4", 60_000, udp(5004), TO_CONTROLLER);
        admit("near", "h1", "h2");
        admit("far", "h4", "h5");
        awaitAtRisk("far");
        assertThat(findings()).singleElement().asString().contains("shadows");

        // The mark is stored, and its cause goes while nobody watches.
        bed.applications().deactivate(Applications.TURNSTILE);
        eventually().until(() -> bed.rest().get("/onos/turnstile/flows").status() == 404);
        bed.rest().delete(shadow).ok();
        addRule("s2", 100, udp(8), HIGHEST_QUEUE);
        bed.applications().activate(Applications.TURNSTILE);

        awaitAtRisk("near");
        assertThat(findings()).singleElement().asString().contains("protected queue");
    }

    @Test
    void withTheSettingOffendingRulesAreRemoved() {
        admit("near", "h1", "h2");
        addRule("s1", 60_000, udp(53), TO_CONTROLLER);
        addRule("s1", 50_000, udp(5004), TO_CONTROLLER);
        awaitAtRisk("near");

        bed.configure("automatic", "{\"foreignRules\": \"remove\"}");
        addRule("s5", 100, udp(7), HIGHEST_QUEUE);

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

    /** Gives the rule's own route. */
    private String addRule(String switchName, int priority, String criteria, String instructions) {
        String device = bed.network().deviceId(switchName);
        JsonNode added = bed.rest()
                .post("/onos/v1/flows?appId=" + OTHER_APP, """
                {"flows": [{"deviceId": "%s", "priority": %d, "isPermanent": true,
                  "selector": {"criteria": [%s]}, "treatment": {"instructions": [%s]}}]}
                """.formatted(device, priority, criteria, instructions))
                .ok()
                .json();
        return "/onos/v1/flows/" + device + "/" + added.at("/flows/0/flowId").asText();
    }

    private static String udp(int port) {
        return """
                {"type": "ETH_TYPE", "ethType": "0x800"}, {"type": "IP_PROTO", "protocol": 17},
                {"type": "UDP_DST", "udpPort": %d}""".formatted(port);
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
