package org.turnstile.sandbox.e2e.operation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.turnstile.sandbox.harness.TestBed.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.turnstile.adapter.file.TopologyFile;
import org.turnstile.adapter.json.DecisionCodec;
import org.turnstile.adapter.json.JsonField;
import org.turnstile.adapter.json.RequestCodec;
import org.turnstile.adapter.json.StatusCodec;
import org.turnstile.adapter.json.TrafficCodec;
import org.turnstile.core.admission.AdmissionState;
import org.turnstile.core.admission.Recovery;
import org.turnstile.core.admission.Reservation;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.Hop;
import org.turnstile.core.topology.Port;
import org.turnstile.core.topology.Topology;
import org.turnstile.sandbox.client.RestClient.Reply;
import org.turnstile.sandbox.harness.EndToEnd;
import org.turnstile.sandbox.harness.TestBed;
import org.turnstile.sandbox.launcher.Checkout;

/**
 * After each random step, the controller must agree with a new engine that is given only the topology file and the
 * routes. {@code -Dturnstile.seed} and {@code -Dturnstile.steps} run other and longer sequences.
 */
@EndToEnd
class RandomSequenceIT {
    private static final List<List<String>> LINKS = List.of(
            List.of("s1", "s2"), List.of("s2", "s5"), List.of("s3", "s4"), List.of("s5", "s6"), List.of("s6", "s1"));
    private static final int STEPS_PER_RELOAD = 25;

    private final Random random = new Random(Long.getLong("turnstile.seed", 4));
    private final Topology whole =
            TopologyFile.read(Checkout.current().defaultTopology()).toTopology();
    private final Map<String, FlowRequest> acknowledged = new TreeMap<>();
    private final Set<Set<String>> down = new HashSet<>();
    private final Set<String> happened = new HashSet<>();
    private final TestBed bed;
    private final Operator operator;

    RandomSequenceIT(TestBed bed) {
        this.bed = bed;
        operator = new Operator(bed.rest());
    }

    @Test
    void boundsTurnsStoreAndRulesAgreeWithARecomputation() {
        for (int step = 1; step <= Integer.getInteger("turnstile.steps", 50); step++) {
            String action = act(step);
            eventually().alias("step " + step + ", " + action).untilAsserted(this::assertAgreement);
            if (step % STEPS_PER_RELOAD == 0) {
                assertStoreHoldsTheSame();
            }
        }
        assertThat(happened).contains("POST 201", "POST 409", "PUT 200", "lost");
    }

    private String act(int step) {
        int choice = random.nextInt(10);
        List<String> ids = new ArrayList<>(acknowledged.keySet());
        if (choice < 3) {
            // With three links down, few requests would have a route at all.
            List<List<String>> links = LINKS.stream()
                    .filter(link -> down.size() < 3 || down.contains(Set.copyOf(link)))
                    .toList();
            List<String> link = links.get(random.nextInt(links.size()));
            if (down.add(Set.copyOf(link))) {
                bed.network().linkDown(link.get(0), link.get(1));
            } else {
                down.remove(Set.copyOf(link));
                bed.network().linkUp(link.get(0), link.get(1));
            }
            return "link " + link;
        }
        if (choice < 6 || ids.isEmpty()) {
            return ask("POST", randomRequest("f" + step, step));
        }
        String id = ids.get(random.nextInt(ids.size()));
        if (choice < 9) {
            return ask("PUT", randomRequest(id, step));
        }
        operator.delete(id).ok();
        acknowledged.remove(id);
        return "DELETE " + id;
    }

    private ObjectNode randomRequest(String id, int port) {
        int source = random.nextInt(6);
        int destination = (source + 1 + random.nextInt(5)) % 6;
        return Operator.request(
                        id,
                        "h" + (source + 1),
                        "h" + (destination + 1),
                        port,
                        1 + random.nextInt(random.nextBoolean() ? 30 : 400))
                .put("deadline", (200 + random.nextInt(1500)) + "us")
                .put("importance", random.nextInt(2));
    }

    private String ask(String method, ObjectNode request) {
        Reply reply = method.equals("POST") ? operator.post(request) : operator.put(request);
        assertThat(reply.status()).as(reply.body()).isIn(200, 201, 409);
        happened.add(method + " " + reply.status());
        if (reply.status() != 409) {
            acknowledged.put(request.path("id").asText(), RequestCodec.read(JsonField.of(request)));
        }
        return method + " " + request;
    }

    private void assertAgreement() {
        Topology topology = expectedTopology();
        Map<String, JsonNode> flows = operator.flows();
        assertThat(flows.keySet()).isEqualTo(acknowledged.keySet());
        new Tables(operator).assertInStep();

        List<Reservation> reservations = new ArrayList<>();
        flows.forEach((id, flow) -> {
            assertThat(RequestCodec.read(JsonField.of(((ObjectNode) flow.deepCopy())
                            .retain("id", "source", "destination", "traffic", "deadline", "importance"))))
                    .isEqualTo(acknowledged.get(id));
            if (flow.path("guaranteed").asBoolean()) {
                reservations.add(reservation(topology, JsonField.of(flow), reservations.size() + 1));
            }
        });
        Recovery scratch = AdmissionState.restore(topology, reservations);
        assertThat(scratch.moved()).isEmpty();
        assertThat(scratch.lost()).isEmpty();
        AdmissionState state = scratch.change().state();
        flows.forEach((id, flow) -> {
            if (flow.path("guaranteed").asBoolean()) {
                // The sums are formed in another order, so the last bits may differ.
                assertThat(flow.path("bound").asDouble())
                        .as(id)
                        .isCloseTo(state.flow(id).orElseThrow().bound().delay(), withinPercentage(1e-7))
                        .isLessThanOrEqualTo(acknowledged.get(id).deadline());
            } else {
                assertThat(flow.path("state").asText()).isEqualTo("lost");
                assertThat(state.admit(acknowledged.get(id)).decision().admitted())
                        .as("%s fits", id)
                        .isFalse();
                happened.add("lost");
            }
        });
        assertThat(turns(operator.list("turns", "prohibited")))
                .isEqualTo(turns(
                        TestBed.items(StatusCodec.writeTurns(state.turns()).path("prohibited"))));
    }

    /** The app keeps nothing but the store across a reinstallation. */
    private void assertStoreHoldsTheSame() {
        Map<String, JsonNode> before = operator.flows();
        bed.sandbox().installTurnstile(Checkout.current().oar());
        eventually().ignoreExceptions().untilAsserted(this::assertAgreement);
        operator.flows()
                .forEach((id, flow) ->
                        assertThat(flow.path("path")).isEqualTo(before.get(id).path("path")));
    }

    /** The file's ports without the failed links, in the controller's order, which breaks ties between turns. */
    private Topology expectedTopology() {
        Map<List<String>, Port> working = whole.ports().stream()
                .filter(port -> !down.contains(Set.of(port.from(), port.to())))
                .collect(Collectors.toMap(port -> List.of(port.from(), port.to()), port -> port));
        List<List<String>> shown = operator.list("ports", "ports").stream()
                // After a reinstallation, the ports of a failed link pass for edge ports without a host.
                .filter(port -> !port.path("to").equals(port.path("id")))
                .map(port -> List.of(port.path("from").asText(), port.path("to").asText()))
                .toList();
        assertThat(shown).containsExactlyInAnyOrderElementsOf(working.keySet());
        return Topology.of(whole.switches(), shown.stream().map(working::get).toList(), whole.endpoints());
    }

    private Reservation reservation(Topology topology, JsonField flow, long serial) {
        Map<List<String>, String> ids = new HashMap<>();
        whole.ports().forEach(port -> ids.put(List.of(port.from(), port.to()), port.id()));
        FlowRequest request = acknowledged.get(flow.get("id").text());
        return Reservation.builder()
                .serial(serial)
                .seniority(serial)
                .request(request)
                .ingress(topology.endpoints().get(request.source()))
                .meter(flow.elementsOf("meter").stream()
                        .map(TrafficCodec::readBucket)
                        .toList())
                .path(flow.elementsOf("path").stream()
                        .map(DecisionCodec::readHop)
                        .map(hop ->
                                Hop.of(ids.get(List.of(hop.from(), hop.to())), hop.from(), hop.to(), hop.priority()))
                        .toList())
                .build();
    }

    private static Set<String> turns(List<JsonNode> prohibited) {
        return prohibited.stream()
                .map(turn -> turn.path("from") + " " + turn.path("via") + " " + turn.path("to"))
                .collect(Collectors.toSet());
    }
}
