package org.turnstile.sandbox.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.turnstile.sandbox.harness.TestBed.items;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.turnstile.adapter.file.TopologyFile;
import org.turnstile.sandbox.harness.EndToEnd;
import org.turnstile.sandbox.harness.TestBed;

/** Other people's files in a running sandbox. These are the small ones; BlueprintTest reads them all. */
@EndToEnd(resetEach = false)
class TopologyFormatsIT {
    @ParameterizedTest
    @ValueSource(strings = {"zoo/Abilene.graphml", "zoo/Ai3.graphml", "onos/netcfg.json", "onos/sample-basic.json"})
    void theAppSeesThePortsThatThePlannerDoes(String name, TestBed bed) {
        Path file = Path.of(System.getProperty("turnstile.reference"), "topologies", name);
        assumeTrue(Files.exists(file), "no reference data");
        bed.load(file);
        assertThat(items(bed.rest().get("/onos/turnstile/ports").ok().json().path("ports")))
                .map(port ->
                        port.path("from").asText() + " > " + port.path("to").asText() + " "
                                + port.at("/settings/rate").asDouble())
                .containsExactlyInAnyOrderElementsOf(TopologyFile.read(file).toTopology().ports().stream()
                        .map(port -> port.from() + " > " + port.to() + " "
                                + port.settings().rate())
                        .toList());
    }
}
