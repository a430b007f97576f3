package org.turnstile.app.settings;

import com.google.auto.value.AutoValue;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.turnstile.adapter.json.Json;
import org.turnstile.adapter.json.JsonField;
import org.turnstile.adapter.text.Limits;
import org.turnstile.core.topology.PortSettings;

/** The values of the network config {@code apps/org.turnstile/operation}. */
@AutoValue
public abstract class Settings {
    private static final List<Integer> QUEUE_IDS = List.of(1, 2, 3, 4, 5, 6, 7, 8);
    /** EF, then AF41, AF31, AF21 and AF11. */
    private static final List<Integer> DSCP = List.of(46, 34, 26, 18, 10);

    private static final int MAX_DSCP = 63;
    private static final int MAX_TABLE = 254;
    private static final double MAX_SECONDS = 86_400;

    Settings() {}

    public static Settings defaults() {
        return read(JsonField.of(Json.object()));
    }

    public static Settings read(JsonField json) {
        json.allowOnly(
                "marking",
                "queueIds",
                "dscp",
                "bestEffortTable",
                "installTimeout",
                "retryInterval",
                "discoveryTime",
                "roomWait",
                "maxQueued");
        return new AutoValue_Settings(
                marking(json),
                duration(json, "installTimeout", 30),
                duration(json, "retryInterval", 5),
                duration(json, "discoveryTime", 30),
                duration(json, "roomWait", 5),
                json.find("maxQueued")
                        .map(field -> field.integer(1, Integer.MAX_VALUE))
                        .orElse(Limits.QUEUED_REQUESTS));
    }

    public abstract Marking marking();

    /** How long a switch may take to confirm a meter or a batch of rules. */
    public abstract Duration installTimeout();

    /** The wait before a failed installation is first tried again. */
    public abstract Duration retryInterval();

    /** After a start, how long discovery must stand still before missing parts of the network count as failed. */
    public abstract Duration discoveryTime();

    /** How long a request may wait for old routes to drain, or for recovery to end. */
    public abstract Duration roomWait();

    /** The most requests that may wait for a decision. */
    public abstract int maxQueued();

    private static Marking marking(JsonField json) {
        Marking.Method method = json.find("marking")
                .map(field -> field.choice(Marking.Method.class))
                .orElse(Marking.Method.QUEUE);
        boolean dscp = method == Marking.Method.DSCP;
        for (String key : dscp ? List.of("queueIds") : List.of("dscp", "bestEffortTable")) {
            if (json.has(key)) {
                throw json.error(key, "applies only with \"marking\": \"" + (dscp ? "queue" : "dscp") + "\"");
            }
        }
        List<Integer> values = dscp
                ? json.find("dscp").map(field -> distinct(field, MAX_DSCP)).orElse(DSCP)
                : json.find("queueIds")
                        .map(field -> distinct(field, Integer.MAX_VALUE))
                        .orElse(QUEUE_IDS);
        Optional<Integer> table = json.find("bestEffortTable").map(field -> field.integer(1, MAX_TABLE));
        return Marking.of(method, values, table);
    }

    /** Zero is left out, since it stands for best effort. */
    private static List<Integer> distinct(JsonField list, int most) {
        List<Integer> values = list.elements(PortSettings.MAX_QUEUES).stream()
                .map(field -> field.integer(1, most))
                .collect(Collectors.toList());
        if (values.isEmpty() || values.stream().distinct().count() < values.size()) {
            throw list.error("needs a different value for each priority");
        }
        return values;
    }

    private static Duration duration(JsonField json, String key, double fallback) {
        double seconds = json.find(key).map(JsonField::time).orElse(fallback);
        if (seconds < 1e-3 || seconds > MAX_SECONDS) {
            throw json.error(key, "must be from 1 ms to one day");
        }
        return Duration.ofMillis(Math.round(seconds * 1e3));
    }
}
