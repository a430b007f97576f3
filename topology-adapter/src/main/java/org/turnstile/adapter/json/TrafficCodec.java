package org.turnstile.adapter.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.turnstile.adapter.text.Limits;
import org.turnstile.adapter.text.Quantity;
import org.turnstile.core.contract.Bucket;
import org.turnstile.core.contract.InvalidRequestException;
import org.turnstile.core.contract.Traffic;

/** The {@code traffic} block of a request or a traffic class, in all its forms. */
public final class TrafficCodec {
    /** The largest standard Ethernet frame, as a port's {@code bestEffortFrame} assumes it. */
    private static final double DEFAULT_MAX_PACKET = 1522 * Byte.SIZE;

    /** The smallest Ethernet frame without its checksum, which meters do not count. */
    private static final double DEFAULT_MIN_PACKET = 60 * Byte.SIZE;

    private static final List<String> BUCKET_KEYS = List.of("rate", "burst", "peak");
    private static final List<String> KEYS =
            List.of("rate", "burst", "peak", "buckets", "interval", "frames", "maxPacket", "minPacket");

    private TrafficCodec() {}

    public static Traffic read(JsonField traffic) {
        traffic.allowOnly(KEYS);
        try {
            List<Bucket> buckets = buckets(traffic);
            // No packet larger than a burst passes the meter.
            double maxPacket = traffic.find("maxPacket")
                    .map(JsonField::size)
                    .orElseGet(() -> buckets.stream().map(Bucket::burst).reduce(DEFAULT_MAX_PACKET, Math::min));
            double minPacket =
                    traffic.find("minPacket").map(JsonField::size).orElse(Math.min(DEFAULT_MIN_PACKET, maxPacket));
            traffic.find("peak").ifPresent(peak -> {
                if (peak.rate() < buckets.get(0).rate()) {
                    throw peak.error("must be at least the rate");
                }
                buckets.add(Bucket.of(peak.rate(), maxPacket));
            });
            return Traffic.of(buckets, maxPacket, minPacket);
        } catch (InvalidRequestException e) {
            throw traffic.error(e.field().replaceFirst("^traffic\\.", ""), e.problem());
        }
    }

    /** Writes what {@link #read} turns into an equal value. */
    public static ObjectNode write(Traffic traffic) {
        ObjectNode json = Json.object();
        if (traffic.buckets().size() == 1) {
            json.setAll(writeBucket(traffic.sustained()));
        } else {
            json.set("buckets", Json.array(traffic.buckets(), TrafficCodec::writeBucket));
        }
        json.set("maxPacket", Json.number(traffic.maxPacket()));
        json.set("minPacket", Json.number(traffic.minPacket()));
        return json;
    }

    /** Reads {@code {"rate", "burst"}}. */
    public static Bucket readBucket(JsonField bucket) {
        return rateAndBurst(bucket.allowOnly("rate", "burst"));
    }

    public static ObjectNode writeBucket(Bucket bucket) {
        ObjectNode json = Json.object();
        json.set("rate", Json.number(bucket.rate()));
        json.set("burst", Json.number(bucket.burst()));
        return json;
    }

    private static List<Bucket> buckets(JsonField traffic) {
        List<Bucket> buckets = new ArrayList<>();
        if (traffic.has("buckets")) {
            forbid(traffic, BUCKET_KEYS, "buckets");
            forbid(traffic, List.of("interval", "frames"), "buckets");
            traffic.get("buckets").elements(Limits.CURVE_SEGMENTS).forEach(bucket -> buckets.add(readBucket(bucket)));
        } else if (traffic.has("interval") || traffic.has("frames")) {
            forbid(traffic, BUCKET_KEYS, "interval and frames");
            int frames = traffic.find("frames")
                    .map(field -> field.integer(1, Integer.MAX_VALUE))
                    .orElse(1);
            double burst = frames * aboveZero(traffic.get("maxPacket"), Quantity.SIZE);
            buckets.add(Bucket.of(burst / aboveZero(traffic.get("interval"), Quantity.TIME), burst));
        } else {
            buckets.add(rateAndBurst(traffic));
        }
        return buckets;
    }

    private static Bucket rateAndBurst(JsonField bucket) {
        return Bucket.of(aboveZero(bucket.get("rate"), Quantity.RATE), aboveZero(bucket.get("burst"), Quantity.SIZE));
    }

    static double aboveZero(JsonField field, Quantity kind) {
        double value = field.quantity(kind);
        if (value == 0) {
            throw field.error("must be above zero");
        }
        return value;
    }

    private static void forbid(JsonField traffic, List<String> keys, String form) {
        for (String key : keys) {
            if (traffic.has(key)) {
                throw traffic.error(key, "does not go with " + form + "; give one form of traffic");
            }
        }
    }
}
