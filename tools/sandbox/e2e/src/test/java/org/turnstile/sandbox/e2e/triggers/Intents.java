package org.turnstile.sandbox.e2e.triggers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.turnstile.sandbox.harness.TestBed.eventually;

import org.turnstile.sandbox.client.RestClient;

/** ONOS's own REST routes for intents, on one node. */
record Intents(RestClient rest) {
    /** The owner of the rules that ONOS's own compilers make. */
    static final String STOCK = "org.onosproject.net.intent";

    private static final String APP = "org.onosproject.cli";

    static String latency(double milliseconds) {
        return "{\"type\": \"LatencyConstraint\", \"latencyMillis\": " + milliseconds + "}";
    }

    static String bandwidth(double megabits) {
        return "{\"type\": \"BandwidthConstraint\", \"bandwidth\": " + megabits * 1e6 + "}";
    }

    void betweenHosts(String key, int one, int two, String... constraints) {
        submit("HostToHostIntent", key, """
                "one": "00:00:00:00:00:0%d/None", "two": "00:00:00:00:00:0%d/None"
                """.formatted(one, two), constraints);
    }

    /** From port 1 to port 1. The further members each end with a comma. */
    void betweenSwitches(String key, int from, int to, String further, String... constraints) {
        submit("PointToPointIntent", key, further + """
                "ingressPoint": {"device": "of:000000000000000%d", "port": "1"},
                "egressPoint": {"device": "of:000000000000000%d", "port": "1"}
                """.formatted(from, to), constraints);
    }

    String stateOf(String key) {
        return rest.tryGet(path(key))
                .map(intent -> intent.path("state").asText())
                .orElse("absent");
    }

    void await(String key, String state) {
        eventually().untilAsserted(() -> assertThat(stateOf(key)).as(key).isEqualTo(state));
    }

    /** Withdraws and purges. */
    void delete(String key) {
        eventually().until(() -> {
            rest.delete(path(key));
            return stateOf(key).equals("absent");
        });
    }

    private void submit(String type, String key, String members, String... constraints) {
        rest.post("/onos/v1/intents", """
                {"type": "%s", "appId": "%s", "key": "%s", "constraints": [%s], %s}
                """.formatted(type, APP, key, String.join(",", constraints), members))
                .ok();
    }

    private static String path(String key) {
        return "/onos/v1/intents/" + APP + "/" + key;
    }
}
