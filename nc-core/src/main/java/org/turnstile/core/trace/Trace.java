package org.turnstile.core.trace;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Measured packets in the order of time. Whole nanoseconds and bits keep every later step exact. */
public final class Trace {
    private final long[] times;
    private final long[] bitsBefore;
    private final boolean timesRounded;

    private Trace(long[] times, long[] bitsBefore, boolean timesRounded) {
        this.times = times;
        this.bitsBefore = bitsBefore;
        this.timesRounded = timesRounded;
    }

    public int packets() {
        return times.length;
    }

    public long bits() {
        return bitsBefore[packets()];
    }

    /** Nanoseconds from the first packet to the last. */
    public long duration() {
        return times[packets() - 1];
    }

    long time(int packet) {
        return times[packet];
    }

    long bitsBefore(int packet) {
        return bitsBefore[packet];
    }

    IntStream indices() {
        return IntStream.range(0, packets());
    }

    long size(int packet) {
        return bitsBefore[packet + 1] - bitsBefore[packet];
    }

    boolean timesRounded() {
        return timesRounded;
    }

    /** Collects packets in any order. */
    public static final class Builder {
        /** Durations and totals stay below this, so that the sum of two fits a long. */
        private static final long LIMIT = 1L << 61;

        private long[] times = new long[16];
        private long[] sizes = new long[16];
        private int count;
        private long total;
        private long earliest = Long.MAX_VALUE;
        private long latest = Long.MIN_VALUE;
        private boolean sorted = true;
        private boolean timesRounded;

        /** Adds a packet, or throws IllegalArgumentException with what is wrong with it. */
        public void add(long nanoseconds, long bits) {
            if (bits <= 0) {
                throw new IllegalArgumentException("a packet's size must be above zero");
            }
            if (bits > LIMIT - total) {
                throw new IllegalArgumentException("the packets' sizes are too large");
            }
            if ((double) Math.max(latest, nanoseconds) - (double) Math.min(earliest, nanoseconds) > (double) LIMIT) {
                throw new IllegalArgumentException("the trace spans more than 70 years");
            }
            if (count == times.length) {
                times = Arrays.copyOf(times, 2 * count);
                sizes = Arrays.copyOf(sizes, 2 * count);
            }
            sorted &= nanoseconds >= latest;
            earliest = Math.min(earliest, nanoseconds);
            latest = Math.max(latest, nanoseconds);
            total += bits;
            times[count] = nanoseconds;
            sizes[count++] = bits;
        }

        /** Notes that a time was rounded to the nanosecond, so that a window may be one nanosecond shorter. */
        public void markRounded() {
            timesRounded = true;
        }

        public boolean isEmpty() {
            return count == 0;
        }

        public Trace build() {
            if (isEmpty()) {
                throw new IllegalStateException("a trace needs a packet");
            }
            IntStream all = IntStream.range(0, count);
            int[] order = sorted
                    ? all.toArray()
                    : all.boxed()
                            .sorted(Comparator.comparingLong(packet -> times[packet]))
                            .mapToInt(Integer::intValue)
                            .toArray();
            long[] sinceFirst = new long[count];
            long[] bitsBefore = new long[count + 1];
            for (int i = 0; i < count; i++) {
                sinceFirst[i] = times[order[i]] - earliest;
                bitsBefore[i + 1] = bitsBefore[i] + sizes[order[i]];
            }
            return new Trace(sinceFirst, bitsBefore, timesRounded);
        }
    }
}
