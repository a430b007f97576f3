package org.turnstile.core.network;

import com.google.auto.value.AutoValue;
import java.util.Optional;
import java.util.OptionalDouble;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.MaximumService;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.curve.WindowLimits;

/** One element that delays traffic: a queue, a greedy shaper or a guaranteed delay. */
@AutoValue
public abstract class Server {
    /** What a server does. */
    public enum Kind {
        QUEUE,
        /** Holds back the sum of its flows just enough to keep it within a curve. */
        SHAPER,
        /** Holds nothing for longer than a fixed time, whatever the load. */
        DELAY
    }

    Server() {}

    /** A queue with a strict service curve. */
    public static Server queue(String name, Multiplexing multiplexing, ServiceCurve service) {
        if (service.deadline() < Double.POSITIVE_INFINITY) {
            throw new IllegalArgumentException("a queue needs a finite rate");
        }
        return builder(name, Kind.QUEUE, service).multiplexing(multiplexing).build();
    }

    /** A FIFO greedy shaper. */
    public static Server shaper(String name, ArrivalCurve curve) {
        if (!curve.isBounded()) {
            throw new IllegalArgumentException("a shaper needs a finite curve");
        }
        // While it holds data one of its buckets is empty, and it sends at the rate of that bucket.
        return builder(name, Kind.SHAPER, ServiceCurve.rateLatency(curve.sustainedRate(), 0))
                .shapingCurve(curve)
                .build();
    }

    /** A FIFO greedy shaper for limits given as points. It enforces their sub-additive closure. */
    public static Server shaper(String name, WindowLimits limits) {
        return builder(name, Kind.SHAPER, limits.strictService())
                .shapingCurve(limits.concaveClosure())
                .windowLimits(limits)
                .build();
    }

    /** A FIFO element with a guaranteed delay. */
    public static Server delay(String name, double delay) {
        if (Double.isInfinite(delay)) {
            throw new IllegalArgumentException("a guaranteed delay must be finite");
        }
        return builder(name, Kind.DELAY, ServiceCurve.delay(delay)).build();
    }

    private static Builder builder(String name, Kind kind, ServiceCurve service) {
        return new AutoValue_Server.Builder()
                .name(name)
                .kind(kind)
                .multiplexing(Multiplexing.FIFO)
                .service(service)
                .shapingCurve(ArrivalCurve.UNBOUNDED)
                .capacity(Double.POSITIVE_INFINITY);
    }

    public abstract String name();

    public abstract Kind kind();

    public abstract Multiplexing multiplexing();

    /** The strict service curve of a queue or shaper, or the pure delay of a delay element, which is not strict. */
    public abstract ServiceCurve service();

    /** A limit on how early the sum of the flows can leave. */
    public abstract Optional<MaximumService> maximumService();

    /** What a shaper's output obeys; unbounded for other kinds. */
    public abstract ArrivalCurve shapingCurve();

    /** The points that a shaper was made from, if it was. */
    public abstract Optional<WindowLimits> windowLimits();

    /** The speed of the line to each next server; infinite without line shaping. */
    public abstract double capacity();

    /** The burst on that line, where it was set. See {@link Network#line}. */
    public abstract OptionalDouble lineBurst();

    /** A concave service curve of a shaper, which is not strict; unbounded for other kinds. */
    public final ArrivalCurve shaperService() {
        return windowLimits()
                .map(limits -> ArrivalCurve.tokenBucket(limits.sustainedRate(), 0))
                .orElse(shapingCurve());
    }

    public final Server withMultiplexing(Multiplexing multiplexing) {
        return toBuilder().multiplexing(multiplexing).build();
    }

    public final Server withMaximumService(MaximumService maximum) {
        if (!maximum.allows(service())) {
            throw new IllegalArgumentException("the maximum service curve lies below the service curve");
        }
        return toBuilder().maximumService(maximum).build();
    }

    /** With line shaping, its burst being the largest packet on the line, or nothing in a fluid network. */
    public final Server withLine(double capacity) {
        if (!(capacity > 0)) {
            throw new IllegalArgumentException("a capacity must be above zero, not " + capacity);
        }
        return toBuilder().capacity(capacity).build();
    }

    /** With line shaping: what goes to any one next server obeys {@code burst + capacity * t}. */
    public final Server withLine(double capacity, double burst) {
        if (!(burst >= 0 && Double.isFinite(burst))) {
            throw new IllegalArgumentException("a line's burst must be finite and zero or more, not " + burst);
        }
        return withLine(capacity).toBuilder().lineBurst(burst).build();
    }

    abstract Builder toBuilder();

    @AutoValue.Builder
    abstract static class Builder {
        abstract Builder name(String name);

        abstract Builder kind(Kind kind);

        abstract Builder multiplexing(Multiplexing multiplexing);

        abstract Builder service(ServiceCurve service);

        abstract Builder maximumService(MaximumService maximum);

        abstract Builder shapingCurve(ArrivalCurve curve);

        abstract Builder windowLimits(WindowLimits limits);

        abstract Builder capacity(double capacity);

        abstract Builder lineBurst(double burst);

        abstract Server build();
    }
}
