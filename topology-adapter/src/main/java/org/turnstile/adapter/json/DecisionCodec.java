package org.turnstile.adapter.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.turnstile.core.contract.Bound;
import org.turnstile.core.contract.Decision;
import org.turnstile.core.contract.Hop;
import org.turnstile.core.contract.Reason;
import org.turnstile.core.topology.PortSettings;

/** A decision. Its keys are always there: {@code bound}, {@code method} and {@code reason} are null where absent. */
public final class DecisionCodec {
    private DecisionCodec() {}

    public static ObjectNode write(Decision decision) {
        ObjectNode json = Json.object().put("id", decision.request().id()).put("admitted", decision.admitted());
        json.set("bound", Json.number(decision.bound().map(Bound::delay).orElse(Double.POSITIVE_INFINITY)));
        json.set("deadline", Json.number(decision.request().deadline()));
        json.put("method", decision.bound().map(Bound::method).orElse(null));
        decision.bound().ifPresent(bound -> StatisticalCodec.writeBound(bound, json));
        json.set("path", Json.array(decision.path(), DecisionCodec::writeHop));
        json.set("reason", decision.reason().map(DecisionCodec::writeReason).orElse(null));
        return json;
    }

    public static ObjectNode writeHop(Hop hop) {
        return Json.object()
                .put("from", hop.from())
                .put("to", hop.to())
                .put("priority", hop.priority())
                .put("port", hop.port());
    }

    public static Hop readHop(JsonField hop) {
        return Hop.of(
                hop.get("port").text(),
                hop.get("from").text(),
                hop.get("to").text(),
                hop.get("priority").integer(0, PortSettings.MAX_QUEUES - 1));
    }

    public static ObjectNode writeReason(Reason reason) {
        ObjectNode json = Json.object().put("code", reason.code().label()).put("message", reason.message());
        reason.port().ifPresent(port -> json.put("port", port));
        reason.flow().ifPresent(flow -> json.put("flow", flow));
        reason.suggestion().ifPresent(suggestion -> {
            ObjectNode nearest = json.putObject("suggestion");
            suggestion.deadline().ifPresent(deadline -> nearest.set("deadline", Json.number(deadline)));
            suggestion.rate().ifPresent(rate -> nearest.set("rate", Json.number(rate)));
            suggestion.burst().ifPresent(burst -> nearest.set("burst", Json.number(burst)));
        });
        return json;
    }
}
