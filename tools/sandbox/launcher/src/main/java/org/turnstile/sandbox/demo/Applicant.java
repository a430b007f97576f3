package org.turnstile.sandbox.demo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.turnstile.adapter.json.Json;

/** A flow that the demo asks for: UDP to one port, in packets of 1500 bytes. Quantities are as a user writes them. */
record Applicant(String id, String source, String destination, int port, String rate, String burst, String deadline) {
    Applicant withDeadline(String other) {
        return new Applicant(id, source, destination, port, rate, burst, other);
    }

    String toJson() {
        ObjectNode json = Json.object().put("id", id).put("source", source).put("destination", destination);
        json.putObject("match").put("protocol", "udp").put("dstPort", port);
        json.putObject("traffic")
                .put("rate", rate)
                .put("burst", burst)
                .put("maxPacket", "1500B")
                .put("minPacket", "1500B");
        return Json.compact(json.put("deadline", deadline));
    }

    String summary() {
        return id + ": " + source + " to " + destination + ", " + rate + ", burst " + burst + ", deadline " + deadline;
    }
}
