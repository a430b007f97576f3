package org.turnstile.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.turnstile.adapter.json.Json;
import org.turnstile.sandbox.client.RestClient;
import org.turnstile.sandbox.launcher.Sandbox;
import org.turnstile.sandbox.system.Patience;
import org.turnstile.sandbox.system.SandboxException;

/** What is asked for a source's packets, in bit/s, bits and seconds. The source need not keep to it. */
public record Contract(String id, Source source, double rate, double burst, double deadline) {
    private static final String FLOWS = "/onos/turnstile/flows";

    /** Returns when the flow is admitted and installed. */
    public void admit(RestClient rest) {
        ObjectNode request =
                Json.object().put("id", id).put("source", source.from()).put("destination", source.to());
        request.putObject("match").put("protocol", "udp").put("dstPort", source.port());
        request.putObject("traffic")
                .put("rate", rate)
                .put("burst", burst)
                .put("maxPacket", 8 * source.frameBytes())
                .put("minPacket", 8 * source.frameBytes());
        rest.post(FLOWS, Json.compact(request.put("deadline", deadline))).ok();
        if (!Patience.until(
                Sandbox.DEFAULT_LIMIT, () -> status(rest).path("state").asText().equals("installed"))) {
            throw new SandboxException("flow " + id + " was not installed: " + status(rest));
        }
    }

    /** The flow as the app shows it now. */
    public JsonNode status(RestClient rest) {
        return rest.get(FLOWS + "/" + id).ok().json();
    }
}
