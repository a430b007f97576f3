package org.turnstile.sandbox.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.turnstile.sandbox.harness.TestBed.eventually;
import static org.turnstile.sandbox.harness.TestBed.items;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.turnstile.adapter.file.TopologyFile;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.json.PortSettingsCodec;
import org.turnstile.sandbox.harness.EndToEnd;
import org.turnstile.sandbox.harness.TestBed;

/** What the app reads from a running ONOS: the same network as the planner reads from the file. */
@EndToEnd
class LiveTopologyIT {
    private static final String CONFIG = "/onos/v1/network/configuration";
    private static final Path EXAMPLES = Path.of(System.getProperty("turnstile.root"), "config");

    private final TestBed bed;

    LiveTopologyIT(TestBed bed) {
        this.bed = bed;
    }

    @ParameterizedTest
    @ValueSource(strings = {"topologies/ring.json", "topologies/cities.graphml", "onos/network-cfg.json"})
    void everyPortHasTheFiguresOfTheFile(String example) {
        Path file = EXAMPLES.resolve(example);
        List<String> planned = TopologyFile.read(file).toTopology().ports().stream()
                .map(port -> port.from() + ">" + port.to() + Json.compact(PortSettingsCodec.write(port.settings())))
                .toList();
        bed.load(file);
        eventually()
                .untilAsserted(() -> assertThat(ports())
                        .map(port -> port.get("from").asText() + ">"
                                + port.get("to").asText() + Json.compact(port.get("settings")))
                        .containsExactlyInAnyOrderElementsOf(planned));
    }

    @Test
    void aMisspeltKeyIsRefusedAndChangesNothing() {
        List<JsonNode> before = ports();
        String body = "{\"apps\": {\"org.turnstile\": {\"ports\": {\"defaults\": {\"bufer\": \"1kB\"}}}}}";
        assertThat(bed.rest().post(CONFIG, body).body()).contains("defaults.bufer: unknown key", "buffer");
        assertThat(ports()).isEqualTo(before);
    }

    @Test
    void theEndsOfAFailedLinkDoNotBecomeEdgePorts() {
        int before = ports().size();
        bed.network().linkDown("s1", "s2");
        eventually().untilAsserted(() -> assertThat(ports()).hasSize(before - 2));
        assertThat(ports()).filteredOn(port -> port.get("peer").isNull()).hasSize(6);
    }

    @Test
    void aSwitchsMeterFeaturesDecideHowManyBucketsArePoliced() {
        String tspec = """
                {"id": "camera", "source": "h1", "destination": "h2", "deadline": "5ms",
                 "traffic": {"rate": "5Mbps", "burst": "30kB", "peak": "50Mbps", "maxPacket": "1500B"}}""";
        bed.rest().post("/onos/turnstile/flows", tspec).ok();
        assertThat(bed.rest().get("/onos/turnstile/flows/camera").ok().json().get("meter"))
                .hasSize(2);
    }

    private List<JsonNode> ports() {
        return items(bed.rest().get("/onos/turnstile/ports").ok().json().get("ports"));
    }
}
