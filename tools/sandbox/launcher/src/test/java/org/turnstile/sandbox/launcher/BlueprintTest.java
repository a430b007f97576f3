package org.turnstile.sandbox.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.turnstile.adapter.config.PortRules;
import org.turnstile.adapter.file.TopologyFile;
import org.turnstile.adapter.json.Json;
import org.turnstile.sandbox.network.Layout;
import org.turnstile.sandbox.system.Disk;

class BlueprintTest {
    @Test
    void givenIdsAndAddressesAreKeptAndNeverHandedOutAgain(@TempDir Path directory) {
        Path file = directory.resolve("net.json");
        Disk.write(file, """
                {"defaults": {"rate": "1Gbps"}, "switches": ["a", "of:0000000000000001"],
                 "hosts": [{"id": "x", "switch": "a", "rate": "10Mbps"}, {"id": "y", "switch": "a", "ip": "10.0.0.1"}],
                 "links": [{"a": "a", "b": "of:0000000000000001"}]}""");
        Blueprint blueprint = Blueprint.read(file);
        Layout layout = blueprint.layout();

        assertThat(layout.switches())
                .map(Layout.Switch::id)
                .containsExactly("of:0000000000000002", "of:0000000000000001");
        assertThat(layout.hosts()).map(Layout.Host::ip).containsExactly("10.0.0.2", "10.0.0.1");
        assertThat(layout.links()).hasSize(2);
        assertThat(Json.parse(blueprint.portsConfig())
                        .get("ports")
                        .get(layout.hostNamed("x").port())
                        .get("rate")
                        .rate())
                .isEqualTo(10e6);
    }

    @Test
    void everyReferenceFileHasThePlannersPortsAndAConfigThatTheAppTakes() {
        Path topologies = Path.of(System.getProperty("turnstile.reference"), "topologies");
        assumeTrue(Files.isDirectory(topologies), "no reference data");
        List<Path> files = Stream.of("zoo", "onos")
                .flatMap(kind -> Disk.list(topologies.resolve(kind)).stream())
                .toList();

        assertThat(files).isNotEmpty().allSatisfy(file -> {
            Blueprint blueprint = Blueprint.read(file);
            Layout layout = blueprint.layout();
            Set<String> ports = new HashSet<>();
            layout.links().forEach(link -> ports.add(link.from()));
            layout.hosts().forEach(host -> ports.add(host.port()));

            assertThat(ports).hasSameSizeAs(TopologyFile.read(file).toTopology().ports());
            assertThat(layout.switches()).map(Layout.Switch::id).doesNotHaveDuplicates();
            assertThat(layout.hosts()).map(Layout.Host::mac).doesNotHaveDuplicates();
            assertThat(PortRules.read(Json.parse(blueprint.portsConfig()))).isNotNull();
        });
    }
}
