package org.turnstile.adapter.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.Traffic;

class RequestFileTest {
    private static final String HEADER = "id,source,destination,rate,burst,deadline\n";

    private final TopologyDescription ring = Samples.ring();

    @Test
    void readsTheSameRequestsFromJsonAndCsv() {
        assertThat(RequestFile.read(Samples.config("requests/factory.csv"), null, ring))
                .hasSize(5)
                .isEqualTo(RequestFile.read(Samples.config("requests/factory.json"), null, ring));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                HEADER + "f,h1,h2,1.5Mbps,3000B,2ms",
                "id,source,destination,rate,burst,deadline,Owner\n,,,Mbps,[B],ms\nf,h1,h2,1.5,3000,\uff12,line B",
                "Flows, March\r\n\r\nID;Source;Destination;Rate;Burst;Deadline;\r\nf;h1;h2;1,5 Mbps;3 000 B;2ms;\r\n;;;;\r\n",
                "sep=;\nid;source;destination;rate;burst;deadline\nf;h1;h2;1.500.000,0;24000;0,002",
                "[draft]\nid\tsource\tdestination\ttraffic.rate [Mbps]\tBurst (B)\tdeadline\n f \th1\th2\t1.5\t3000\t2e-3",
                "deadline,Notes,id,source,destination,rate,burst\n# none\n2ms,\"a, b\",f,h1,h2,\"1,500,000\",3kB"
            })
    void readsWhatSpreadsheetsWrite(String text) {
        assertThat(RequestFile.parse(text, ring))
                .containsExactly(FlowRequest.builder()
                        .id("f")
                        .source("h1")
                        .destination("h2")
                        .traffic(Traffic.tokenBucket(1.5e6, 24000, 1522 * 8, 60 * 8))
                        .deadline(0.002)
                        .build());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "f,h1,h2,1Mbps,\"3,000B\",2ms | line 2, burst: \"3,000B\" is ambiguous",
                "f,h1,h2,1,5Mbps,3000B,2ms | line 2, column 7",
                "f,h1,h2,1Mbps,3ms,2ms | line 2, burst: \"3ms\" is a time",
                "f,h1,h2,1Mbps,3kB | line 2, deadline: is missing",
                "f,h1,H2,1Mbps,3kB,2ms | line 2, destination: unknown endpoint \"H2\"; did you mean \"h2\"?",
                "f,h1,10.0.0.1,1Mbps,3kB,2ms | same port"
            })
    void namesTheLineAndColumn(String row, String message) {
        assertThatThrownBy(() -> RequestFile.parse(HEADER + row, ring)).hasMessageContaining(message);
    }

    @Test
    void saysWhatTheTopologyLacksWhenAnEndpointIsUnknown() {
        TopologyDescription onos = TopologyFile.parse("{\"devices\": {\"of:1\": {}}, \"hosts\": {\"h\": {}}}");
        assertThatThrownBy(() -> RequestFile.parse(HEADER + "f,h1,h2,1,1,1", onos))
                .hasMessageContainingAll("unknown endpoint", "no links", "have no location");
    }

    @Test
    void readsStatisticalRequests() {
        String model = "{'type': 'onoff', 'peak': '64kbps', 'mean_on': '350ms', 'mean_off': '650ms', 'size': '160B'}";
        String json = "[{'id': 'f', 'source': 'h1', 'destination': 'h2', 'deadline': 1,"
                + " 'traffic': {'epsilon': 1e-6, 'independent': false, 'model': " + model + "}}]";
        String csv = "id,source,destination,deadline,epsilon,independent,model\nf,h1,h2,1,1E-06,FALSE,\""
                + model.replace("'", "\"\"") + '"';
        assertThat(RequestFile.parse(csv, ring)).isEqualTo(RequestFile.parse(json.replace('\'', '"'), ring));
    }

    @Test
    void refusesHeadersThatItCannotTrust() {
        assertThatThrownBy(() -> RequestFile.parse("id,source,destination,max pakcet", ring))
                .hasMessageContaining("did you mean \"maxPacket\"?");
        assertThatThrownBy(() -> RequestFile.parse("id,source,rate,Rate", ring)).hasMessageContaining("two columns");
        assertThatThrownBy(() -> RequestFile.parse("id,source,destination", ring))
                .hasMessageContaining("no column deadline");
        assertThatThrownBy(() -> RequestFile.parse("MTU," + HEADER + "9000B,f,h1,h2,1Mbps,9kB,1s", ring))
                .hasMessageContaining("unknown heading \"MTU\"");
        assertThatThrownBy(() -> RequestFile.parse("f,h1,h2,1,2,3", ring)).hasMessageContaining("header");
        assertThatThrownBy(() -> RequestFile.parse(HEADER.replace(',', ';') + "f;h1;h2;1;3.000;1", ring))
                .hasMessageContaining("ambiguous");
    }
}
