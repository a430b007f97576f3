package org.turnstile.adapter.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.core.topology.PortSettings;
import org.turnstile.core.topology.Topology;

class ZooFormatTest {
    /** The counts are those published with the files, less the links from a node to itself. */
    @ParameterizedTest
    @CsvSource({
        "Sanren, 7, 7, 0",
        "Globalcenter, 9, 36, 0",
        "Ai3, 10, 9, 0",
        "Abilene, 11, 14, 0",
        "Rediris, 19, 32, 32",
        "Rnp, 31, 34, 34",
        "DeutscheTelekom, 39, 62, 0",
        "Geant2012, 40, 61, 39",
        "SwitchL3, 42, 63, 63",
        "Ntt, 47, 216, 0",
        "Interoute, 110, 156, 0",
        "Cogentco, 197, 245, 0",
        "Kdl, 754, 899, 0"
    })
    void loadsTheZoo(String name, int nodes, int links, int withSpeed) {
        TopologyDescription file = TopologyFile.read(Samples.reference("zoo/" + name + ".graphml"));
        assertThat(file.switches()).hasSize(nodes);
        assertThat(file.links())
                .hasSize(links)
                .filteredOn(link -> link.figuresAtA().has("rate"))
                .hasSize(withSpeed);
        assertThat(file.notes().stream().anyMatch(note -> note.startsWith("no rate")))
                .isEqualTo(withSpeed < links);
        Topology topology = file.toTopology();
        assertThat(topology.ports())
                .hasSize(nodes + 2 * links)
                .allMatch(port -> port.settings().rate() > 0);
        assertThat(topology.endpoints().keySet()).containsAll(file.switches()).contains("0", "h0");
    }

    @Test
    void takesSpeedsFromTheFileAndPropagationFromCoordinates() {
        TopologyDescription file = TopologyFile.read(Samples.config("topologies/cities.graphml"));
        Topology topology = file.toTopology();
        // London is 344 km from Paris.
        assertThat(Samples.settings(topology, "London/2").propagation()).isCloseTo(344 * 5e-6, within(5e-6));
        assertThat(Samples.settings(topology, "Paris/3").rate()).isEqualTo(2.5e9);
        assertThat(Samples.settings(topology, "Brussels/2").rate()).isEqualTo(1e9);
        assertThat(Samples.settings(topology, "Paris/1"))
                .extracting(PortSettings::rate, PortSettings::propagation)
                .containsExactly(10e9, 0.0);
        assertThat(file.notes()).contains("no rate is given for 2 of 7 links; assuming 1 Gbps");
    }

    @Test
    void followsDirectionsAndKeyDefaults() {
        TopologyDescription file = TopologyFile.parse("""
                <graphml><key id='s' for='edge' attr.name='linkspeedraw'><default>1e6</default></key>
                <graph edgedefault='directed'><node id='a'/><node id='b'/><edge source='a' target='b'/></graph></graphml>
                """);
        assertThat(file.links()).singleElement().matches(LinkDescription::oneWay);
        assertThat(Samples.settings(file.toTopology(), "a/2"))
                .extracting(PortSettings::rate, PortSettings::propagation)
                .containsExactly(1e6, 5e-3);
    }

    @Test
    void resolvesNoEntity(@TempDir Path folder) throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "private");
        assertThatThrownBy(() -> TopologyFile.parse("<!DOCTYPE graphml [<!ENTITY x SYSTEM '" + other.toUri()
                        + "'>]><graphml><graph><node id='a'><data key='label'>&x;</data></node></graph></graphml>"))
                .hasMessageContaining("DOCTYPE")
                .hasMessageNotContaining("private");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "<node id='a'/><edge source='a' target='b'/> | line 1, target: unknown node \"b\"",
                "<node id='a'/><node id='a'/> | another node",
                "<node/> | the attribute id is missing",
                "<node id='a'><data key='Latitude'>91</data><data key='Longitude'>0</data></node> | Latitude: must be",
                "<node id='a'> | line 1: not valid XML",
                "<hyperedge/> | plain edges",
                "<desc/> | no nodes"
            })
    void namesWhatIsWrong(String body, String message) {
        assertThatThrownBy(() -> TopologyFile.parse("<graphml><graph>" + body + "</graph></graphml>"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
