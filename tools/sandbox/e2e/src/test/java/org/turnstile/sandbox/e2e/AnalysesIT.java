package org.turnstile.sandbox.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.turnstile.sandbox.client.RestClient.Reply;
import org.turnstile.sandbox.harness.EndToEnd;
import org.turnstile.sandbox.harness.TestBed;

/** The costlier analyses, and the solver that the bundle embeds for them, inside ONOS. */
@EndToEnd
class AnalysesIT {
    private static final String FLOWS = "/onos/turnstile/flows";
    /** A frame of 1500 B at the 100 Mb/s that these ports guarantee. */
    private static final double FRAME_TIME = 120e-6;

    private static String line(String order) {
        return """
                {"defaults": {"rate": "1Gbps", "queues": 1, "processing": 0, "frameOverhead": 0, "bestEffortFrame": 0,
                              "order": "%s", "service": [{"rate": "100Mbps", "latency": 0}]},
                 "switches": ["s1", "s2", "s3"],
                 "hosts": [{"id": "h1", "switch": "s1"}, {"id": "h2", "switch": "s2"}, {"id": "h3", "switch": "s3"},
                           {"id": "h4", "switch": "s1"}, {"id": "h5", "switch": "s3"}],
                 "links": [{"a": "s1", "b": "s2"}, {"a": "s2", "b": "s3"}]}""".formatted(order);
    }

    private static Reply ask(TestBed bed, String source, String destination, String rate, double deadline) {
        return bed.rest().post(FLOWS, """
                {"id": "%s", "source": "%1$s", "destination": "%s", "deadline": %s,
                 "traffic": {"rate": "%s", "burst": "15000B", "maxPacket": "1500B"}}""".formatted(source, destination, deadline, rate));
    }

    @Test
    void theLinearProgramAdmitsAFlowThatTheSumOfItsHopsWouldRefuse(TestBed bed) {
        bed.load(line("fifo"));
        ask(bed, "h4", "h5", "30Mbps", 1).ok();
        ask(bed, "h2", "h3", "30Mbps", 1).ok();

        // No bound can be as low as the three bursts of ten frames, which all pass the second link.
        JsonNode refusal = ask(bed, "h1", "h3", "30Mbps", 30 * FRAME_TIME).json();
        double deadline = refusal.at("/reason/suggestion/deadline").asDouble();
        JsonNode decision = ask(bed, "h1", "h3", "30Mbps", deadline).ok().json();

        assertThat(decision.get("method").asText()).isEqualTo("plp");
        double hops = bed.rest().get(FLOWS + "/h1").ok().json().get("hops").findValues("queueing").stream()
                .mapToDouble(JsonNode::asDouble)
                .sum();
        assertThat(decision.get("bound").asDouble()).isBetween(30 * FRAME_TIME, deadline);
        assertThat(deadline).isLessThan(hops);
    }

    @Test
    void reorderingPortsAreBoundedByTheIntersectionWithTheConcatenatedCurve(TestBed bed) {
        bed.load(line("reordering"));
        // Ten frames of burst and two of store-and-forward, at the half of the rate that later packets leave.
        assertThat(ask(bed, "h1", "h3", "50Mbps", 1).ok().json().get("bound").asDouble())
                .isBetween(20 * FRAME_TIME, 24.001 * FRAME_TIME);
    }
}
