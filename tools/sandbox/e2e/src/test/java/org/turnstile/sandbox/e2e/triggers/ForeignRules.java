package org.turnstile.sandbox.e2e.triggers;

import com.fasterxml.jackson.databind.JsonNode;
import org.turnstile.sandbox.harness.TestBed;

/** Another app's rules, through ONOS's own REST routes. */
record ForeignRules(TestBed bed) {
    static final String OTHER_APP = "org.example.other";
    static final String TO_CONTROLLER = "{\"type\": \"OUTPUT\", \"port\": \"CONTROLLER\"}";

    /** Gives the rule's own route. */
    String add(String switchName, int priority, String criteria, String instructions) {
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

    static String udp(int port) {
        return """
                {"type": "ETH_TYPE", "ethType": "0x800"}, {"type": "IP_PROTO", "protocol": 17},
                {"type": "UDP_DST", "udpPort": %d}""".formatted(port);
    }
}
