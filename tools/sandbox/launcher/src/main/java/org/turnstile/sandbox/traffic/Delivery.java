package org.turnstile.sandbox.traffic;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What became of one source's packets. */
public record Delivery(long sent, List<Packet> received) {
    /** When a packet was sent and how long it took from program to program, in seconds. */
    public record Packet(double sentAt, double delay) {}

    /** This run and another together. */
    public Delivery plus(Delivery other) {
        return new Delivery(
                sent + other.sent,
                Stream.concat(received.stream(), other.received.stream()).toList());
    }

    /** The longest time between the sending of two packets that arrived one after the other. */
    public double longestGap() {
        return IntStream.range(1, received.size())
                .mapToDouble(index ->
                        received.get(index).sentAt() - received.get(index - 1).sentAt())
                .max()
                .orElse(0);
    }

    public long lost() {
        return sent - received.size();
    }

    public long laterThan(double delay) {
        return received.stream().filter(packet -> packet.delay() > delay).count();
    }

    /** The least delay that this share of the received packets kept; infinite if none arrived. */
    public double quantile(double share) {
        return received.stream()
                .mapToDouble(Packet::delay)
                .sorted()
                .skip(Math.max(0, (long) Math.ceil(share * received.size()) - 1))
                .findFirst()
                .orElse(Double.POSITIVE_INFINITY);
    }
}
