package org.turnstile.sandbox.e2e.triggers;

import static org.turnstile.sandbox.harness.TestBed.eventually;
import static org.turnstile.sandbox.harness.TestBed.items;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.turnstile.sandbox.harness.TestBed;

/** What an operator sees of the triggers' work. */
record Observer(TestBed bed) {
    private static final String ROOT = "/onos/turnstile/";

    List<JsonNode> flows() {
        return list("flows?limit=1000", "flows");
    }

    /** Waits until there are exactly so many flows, and all are installed. */
    List<JsonNode> awaitInstalled(int count) {
        return eventually()
                .ignoreExceptions()
                .until(
                        this::flows,
                        flows -> flows.size() == count
                                && flows.stream()
                                        .allMatch(
                                                flow -> flow.path("guaranteed").asBoolean()));
    }

    /** The recent refusals of the flows whose ids start like this. */
    List<JsonNode> refusals(String idPrefix) {
        return list("decisions?limit=1000", "decisions").stream()
                .filter(decision -> decision.path("id").asText().startsWith(idPrefix))
                .filter(decision -> !decision.path("admitted").asBoolean())
                .toList();
    }

    /** The newest. */
    JsonNode awaitRefusal(String idPrefix) {
        return eventually()
                .until(() -> refusals(idPrefix), found -> !found.isEmpty())
                .get(0);
    }

    List<JsonNode> list(String route, String key) {
        return items(bed.rest().get(ROOT + route).ok().json().path(key));
    }

    /** The values of a rule's instructions of one type. */
    static List<String> actions(JsonNode rule, String type, String field) {
        return items(rule.at("/treatment/instructions")).stream()
                .filter(action -> action.path("type").asText().equals(type))
                .map(action -> action.path(field).asText())
                .toList();
    }
}
