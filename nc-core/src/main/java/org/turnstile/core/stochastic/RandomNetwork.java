package org.turnstile.core.stochastic;

import com.google.auto.value.AutoValue;
import java.util.List;

/** Servers and mutually independent flows. The first flow is the flow of interest. */
@AutoValue
public abstract class RandomNetwork {
    RandomNetwork() {}

    /** Servers may take the flows in any order, as long as each flow keeps its own. */
    public static RandomNetwork of(List<Server> servers, List<Flow> flows) {
        return new AutoValue_RandomNetwork(List.copyOf(servers), List.copyOf(flows), false);
    }

    public abstract List<Server> servers();

    public abstract List<Flow> flows();

    /** Whether the servers of the flow of interest are FIFO, so that flows with its path can be merged into it. */
    public abstract boolean fifo();

    public final RandomNetwork withFifo() {
        return new AutoValue_RandomNetwork(servers(), flows(), true);
    }

    /** The path of the flow of interest. */
    public final List<Integer> path() {
        return flows().get(0).path();
    }

    /** A server that in any backlogged period of length t serves at least {@code rate * (t - latency) - blocking}. */
    @AutoValue
    public abstract static class Server {
        Server() {}

        public static Server link(double rate) {
            return of(rate, 0, 0, 0);
        }

        public static Server of(double rate, double latency, double blocking, double propagation) {
            return new AutoValue_RandomNetwork_Server(rate, latency, blocking, propagation, false);
        }

        public abstract double rate();

        public abstract double latency();

        public abstract double blocking();

        /** A constant delay after the server. */
        public abstract double propagation();

        /** Whether it completes whole data units as a Poisson process, like the server of an M/M/1 queue. */
        public abstract boolean poisson();

        public final Server withPoissonService() {
            return new AutoValue_RandomNetwork_Server(rate(), latency(), blocking(), propagation(), true);
        }

        /** The data by which the service may lag behind the rate. */
        final double lag() {
            return rate() * latency() + blocking();
        }

        /** The effective rate, which falls with θ if the service is random. */
        final double rate(double theta) {
            return poisson() ? -rate() * Math.expm1(-theta) / theta : rate();
        }
    }

    /** A number of independent sources with one envelope and one path. */
    @AutoValue
    public abstract static class Flow {
        Flow() {}

        public static Flow of(List<Integer> path, Envelope envelope, int count, double maxPacket) {
            return new AutoValue_RandomNetwork_Flow(List.copyOf(path), envelope, count, maxPacket);
        }

        /** Indices into the servers. */
        public abstract List<Integer> path();

        public abstract Envelope envelope();

        public abstract int count();

        /** Zero for a fluid. */
        public abstract double maxPacket();
    }
}
