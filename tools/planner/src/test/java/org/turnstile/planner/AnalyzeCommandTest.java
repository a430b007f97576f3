package org.turnstile.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.turnstile.adapter.json.Json;

class AnalyzeCommandTest {
    private static final String TANDEM = """
            {"network": {"name": "tandem"},
             "flows": [{"name": "f", "path": ["a", "b"], "arrival_curve": {"bursts": [80], "rates": [4]}},
                       {"name": "g", "path": ["c"], "arrival_curve": {"bursts": [0], "rates": [11]}}],
             "servers": [{"name": "a", "service_curve": {"latencies": [1], "rates": [10]}},
                         {"name": "b", "service_curve": {"latencies": [1], "rates": [10]}},
                         {"name": "c", "service_curve": {"latencies": [1], "rates": [10]}}]}""";

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    private int run(String content, String... options) throws IOException {
        String file = Files.writeString(folder.resolve("net.json"), content).toString();
        String[] args =
                Stream.concat(Stream.of("analyze", file), Stream.of(options)).toArray(String[]::new);
        return Main.run(new PrintWriter(out), new PrintWriter(err), args);
    }

    @ParameterizedTest
    @ValueSource(strings = {"best", "sfa", "pmoo", "tree", "plp"})
    void aBurstIsPaidOnceAndAnOverloadGivesNull(String method) throws IOException {
        assertThat(run(TANDEM, "--json", "--method", method)).isZero();
        JsonNode json = Json.parse(out.toString()).node();
        assertThat(json.at("/flows/0/delay").asDouble()).isCloseTo(10, within(1e-6));
        assertThat(json.at("/flows/0/backlog").asDouble()).isBetween(88 - 1e-6, 120 + 1e-6);
        assertThat(json.at("/flows/0/outputs/0/rates/0").asDouble()).isEqualTo(4);
        assertThat(json.at("/servers/0/backlog").asDouble()).isCloseTo(84, within(1e-9));
        assertThat(Stream.of("/flows/1/delay", "/flows/1/backlog", "/servers/2/backlog", "/servers/2/delay"))
                .allMatch(place -> json.at(place).isNull());
    }

    @Test
    void theTableShowsUnitsAndNamesTheMethod() throws IOException {
        assertThat(run(TANDEM)).isZero();
        assertThat(out.toString())
                .containsPattern("f +10 s +11 B +\\w")
                .containsPattern("g +unbounded +unbounded +-")
                .containsPattern("c +110.0% +unbounded");
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void aCycleIsBadInputThatNamesItsServers() throws IOException {
        assertThat(run(TANDEM.replace("[\"c\"]", "[\"b\", \"c\", \"a\"]"))).isEqualTo(2);
        assertThat(err.toString()).contains("net.json", "a -> b -> c -> a").hasLineCount(1);
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void aFifoMethodIsRefusedForOtherServers() throws IOException {
        assertThat(run(TANDEM.replace("\"tandem\"", "\"t\", \"multiplexing\": \"ARBITRARY\""), "--method", "plp"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("--method plp needs FIFO servers").hasLineCount(1);
    }
}
