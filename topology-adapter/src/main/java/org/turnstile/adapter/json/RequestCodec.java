package org.turnstile.adapter.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.InvalidRequestException;

/** A flow request. Writing and reading again gives an equal request. {@code match} is left to the app. */
public final class RequestCodec {
    private static final List<String> KEYS = Stream.concat(
                    Stream.of("id", "source", "destination", "match", "traffic", "deadline", "importance"),
                    StatisticalCodec.KEYS.stream())
            .collect(Collectors.toUnmodifiableList());

    private RequestCodec() {}

    public static FlowRequest read(JsonField request) {
        request.allowOnly(KEYS);
        try {
            return FlowRequest.builder()
                    .id(request.get("id").name())
                    .source(request.get("source").name())
                    .destination(request.get("destination").name())
                    .traffic(TrafficCodec.read(request.get("traffic"), request))
                    .deadline(request.get("deadline").time())
                    .importance(request.find("importance")
                            .map(field -> field.integer(Integer.MIN_VALUE, Integer.MAX_VALUE))
                            .orElse(0))
                    .build();
        } catch (InvalidRequestException e) {
            throw request.error(e.field(), e.problem());
        }
    }

    public static ObjectNode write(FlowRequest request) {
        ObjectNode json = Json.object()
                .put("id", request.id())
                .put("source", request.source())
                .put("destination", request.destination());
        json.set("traffic", TrafficCodec.write(request.traffic()));
        json.set("deadline", Json.number(request.deadline()));
        if (request.importance() != 0) {
            json.put("importance", request.importance());
        }
        return json;
    }
}
