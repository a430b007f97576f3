package org.turnstile.adapter.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.json.JsonField;

/** The reference cases, each solved without its expected results. */
class ReferenceCasesTest {
    private static final List<String> RESULTS = List.of(
            "delay_bound", "delay_bound_doob", "delay_bound_as_printed", "witness", "toolbox_delay", "true_quantiles");

    @TestFactory
    Stream<DynamicTest> everyCaseIsWithinItsTolerance() {
        Path file = Path.of(System.getProperty("turnstile.reference", ""), "stochastic", "values.json");
        assumeTrue(Files.exists(file), "no reference data");
        return Json.read(file, root -> root.get("cases").elements()).stream()
                .map(each -> DynamicTest.dynamicTest(each.get("id").text(), () -> check((ObjectNode) each.node())));
    }

    private static void check(ObjectNode reference) {
        ObjectNode parameters = reference.deepCopy().remove(RESULTS);
        StochasticCase solved = solve(parameters);
        double delay = solved.bound().delay();
        double expected = reference.get("delay_bound").asDouble();
        if (reference.get("delay_bound").isNull()) {
            assertThat(delay).isInfinite();
        } else if (reference.has("equation")) {
            assertThat(delay).isCloseTo(expected, withinPercentage(0.1));
            assertThat(solved.others().get("asPrinted").delay())
                    .isCloseTo(reference.get("delay_bound_as_printed").asDouble(), withinPercentage(0.1));
        } else {
            double sharpest = reference.path("delay_bound_doob").asDouble(expected);
            assertThat(solved.others()
                            .getOrDefault("withoutMartingale", solved.bound())
                            .delay())
                    .isCloseTo(expected, withinPercentage(1e-6));
            assertThat(delay).isCloseTo(sharpest, withinPercentage(1e-6));
            parameters.remove("slot");
            assertThat(solve(parameters).bound().delay()).isLessThanOrEqualTo(1.03 * sharpest);
        }
        for (JsonNode truth : reference.path("true_quantiles")) {
            parameters.set("epsilon", truth.get("epsilon"));
            assertThat(solve(parameters).bound().delay())
                    .isGreaterThanOrEqualTo(truth.get("quantile").asDouble());
        }
    }

    private static StochasticCase solve(ObjectNode parameters) {
        return StochasticCase.solve(JsonField.of(parameters));
    }
}
