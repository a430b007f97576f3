package org.turnstile.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.turnstile.adapter.json.Json;

class DecisionTextTest {
    @Test
    void roundsSuggestionsTowardsPassing() {
        JsonNode refusal = Json.parse("""
                {"id": "a", "admitted": false, "outcome": "refused", "reason": {"code": "deadline", "message": "late",
                 "suggestion": {"deadline": 0.00123401, "rate": 45678999, "burst": 98799}}}""").node();

        assertThat(DecisionText.of(refusal))
                .containsExactly(
                        "a: refused, deadline: late",
                        "  would pass with --deadline 1.235ms",
                        "  would pass with --rate 45.67Mbps",
                        "  would pass with --burst 12.34kB");
    }
}
