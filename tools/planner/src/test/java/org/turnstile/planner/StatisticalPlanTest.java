package org.turnstile.planner;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.turnstile.adapter.json.Json;

class StatisticalPlanTest {
    private static final Path CONFIG = Path.of(System.getProperty("turnstile.root"), "config");

    private static String plan(boolean json) {
        StringWriter out = new StringWriter();
        int code = Main.run(
                new PrintWriter(out),
                new PrintWriter(new StringWriter()),
                "plan",
                CONFIG.resolve("topologies/ring.json").toString(),
                CONFIG.resolve("requests/statistical.json").toString(),
                "--json=" + json);
        assertThat(code).isZero();
        return out.toString();
    }

    @Test
    void theExampleMixesHardAndStatisticalFlows() {
        JsonNode plan = Json.parse(plan(true)).node();
        assertThat(plan.get("decisions").findValuesAsText("admitted"))
                .containsExactly("true", "true", "true", "true", "true", "false");
        assertThat(plan.at("/decisions/5/reason/code").asText()).isEqualTo("unenforceable");
        assertThat(plan.get("flows")).hasSize(5).allSatisfy(flow -> {
            boolean statistical = !flow.get("id").asText().equals("plc");
            assertThat(flow.get("bound").asDouble())
                    .isPositive()
                    .isLessThanOrEqualTo(flow.get("deadline").asDouble());
            assertThat(flow.has("epsilon")).isEqualTo(statistical);
            assertThat(flow.path("caveat").asText().contains("declared model")).isEqualTo(statistical);
            assertThat(flow.get("path")).allMatch(hop -> (hop.get("priority").asInt() == 3) == statistical);
        });
    }

    @Test
    void theTableSaysWhatEpsilonRestsOn() {
        assertThat(plan(false)).contains("depends on the declared model");
    }
}
