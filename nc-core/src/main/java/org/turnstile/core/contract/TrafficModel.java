package org.turnstile.core.contract;

import static org.turnstile.core.contract.InvalidRequestException.require;

import com.google.auto.value.AutoValue;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The stationary random process that a source declares. No meter can check it. Sizes exclude frame overhead. */
@AutoValue
public abstract class TrafficModel {
    public static final int MAX_COUNT = 1_000_000;

    /** Far outside any real network, and small enough that no product of parameters overflows. */
    public static final double GREATEST_PARAMETER = 1e15;

    private static final String FIELD = "traffic.model.";
    private static final double LEAST = 1e-15;

    /** A figure of a model, in bits, bit/s, packets a second or seconds. */
    public enum Parameter {
        PACKET_RATE,
        SIZE,
        MEAN_SIZE,
        MAX_SIZE,
        PEAK,
        MEAN_ON,
        MEAN_OFF,
        RATE,
        BURST;

        /** The key in JSON, such as {@code mean_on}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A kind of process. */
    public enum Type {
        /** Poisson packets whose sizes are exponential, cut at a maximum. */
        POISSON_EXPONENTIAL,
        /** Poisson packets of one size. */
        POISSON_FIXED,
        /** Exponential on and off times. Data accrues at the peak rate while on, and leaves in packets of one size. */
        ONOFF,
        /** Any stationary source within a token bucket. */
        TOKEN_BUCKET,
        /** One burst every {@code burst / rate} seconds, with a uniformly random phase. */
        PERIODIC;

        /** The name in JSON, such as {@code poisson_fixed}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        public List<Parameter> parameters() {
            switch (this) {
                case POISSON_EXPONENTIAL:
                    return List.of(Parameter.PACKET_RATE, Parameter.MEAN_SIZE, Parameter.MAX_SIZE);
                case POISSON_FIXED:
                    return List.of(Parameter.PACKET_RATE, Parameter.SIZE);
                case ONOFF:
                    return List.of(Parameter.PEAK, Parameter.MEAN_ON, Parameter.MEAN_OFF, Parameter.SIZE);
                default:
                    return List.of(Parameter.RATE, Parameter.BURST, Parameter.SIZE);
            }
        }
    }

    TrafficModel() {}

    /** A single source, from exactly the parameters that its type lists. */
    public static TrafficModel of(Type type, Map<Parameter, Double> parameters) {
        for (Parameter parameter : parameters.keySet()) {
            require(type.parameters().contains(parameter), FIELD + parameter.label(), "is not part of " + type.label());
        }
        for (Parameter parameter : type.parameters()) {
            String field = FIELD + parameter.label();
            require(parameters.containsKey(parameter), field, "is missing; " + type.label() + " needs it");
            double value = parameters.getOrDefault(parameter, Double.NaN);
            require(value > 0, field, "must be above zero");
            require(value >= LEAST && value <= GREATEST_PARAMETER, field, "must be from 1e-15 to 1e15");
        }
        TrafficModel model =
                new AutoValue_TrafficModel(type, Collections.unmodifiableMap(new EnumMap<>(parameters)), 1);
        if (parameters.containsKey(Parameter.BURST)) {
            require(model.get(Parameter.BURST) >= model.maxPacket(), FIELD + "burst", "must be at least size");
        }
        if (parameters.containsKey(Parameter.MEAN_SIZE)) {
            require(model.get(Parameter.MEAN_SIZE) <= model.maxPacket(), FIELD + "mean_size", "is above max_size");
        }
        return model;
    }

    public static TrafficModel poissonExponential(double packetRate, double meanSize, double maxSize) {
        return inOrder(Type.POISSON_EXPONENTIAL, packetRate, meanSize, maxSize);
    }

    public static TrafficModel poissonFixed(double packetRate, double size) {
        return inOrder(Type.POISSON_FIXED, packetRate, size);
    }

    public static TrafficModel onOff(double peak, double meanOn, double meanOff, double size) {
        return inOrder(Type.ONOFF, peak, meanOn, meanOff, size);
    }

    public static TrafficModel tokenBucket(double rate, double burst, double size) {
        return inOrder(Type.TOKEN_BUCKET, rate, burst, size);
    }

    public static TrafficModel periodic(double rate, double burst, double size) {
        return inOrder(Type.PERIODIC, rate, burst, size);
    }

    public abstract Type type();

    /** The parameters of one source. */
    public abstract Map<Parameter, Double> parameters();

    /** How many such sources, independent of each other, make up the flow. */
    public abstract int count();

    public final TrafficModel withCount(int count) {
        require(count >= 1 && count <= MAX_COUNT, FIELD + "count", "must be from 1 to " + MAX_COUNT);
        return new AutoValue_TrafficModel(type(), parameters(), count);
    }

    public final double get(Parameter parameter) {
        Double value = parameters().get(parameter);
        if (value == null) {
            throw new IllegalArgumentException(type().label() + " has no " + parameter.label());
        }
        return value;
    }

    public final double maxPacket() {
        return get(type() == Type.POISSON_EXPONENTIAL ? Parameter.MAX_SIZE : Parameter.SIZE);
    }

    /** The long-run rate of all sources together, or an upper bound on it. */
    public final double meanRate() {
        switch (type()) {
            case POISSON_EXPONENTIAL:
                return count() * get(Parameter.PACKET_RATE) * get(Parameter.MEAN_SIZE);
            case POISSON_FIXED:
                return count() * get(Parameter.PACKET_RATE) * get(Parameter.SIZE);
            case ONOFF:
                double on = get(Parameter.MEAN_ON);
                return count() * get(Parameter.PEAK) * on / (on + get(Parameter.MEAN_OFF));
            default:
                return count() * get(Parameter.RATE);
        }
    }

    private static TrafficModel inOrder(Type type, double... values) {
        Map<Parameter, Double> parameters = new EnumMap<>(Parameter.class);
        for (int i = 0; i < values.length; i++) {
            parameters.put(type.parameters().get(i), values[i]);
        }
        return of(type, parameters);
    }
}
