package org.turnstile.simulator.ports;

import java.util.List;

/**
 * The choices that the model leaves open, for one run.
 *
 * @param senders one for each flow
 * @param victim the flow that ports serve last wherever they may
 * @param bestEffort whether best-effort frames block; without them a larger low-priority frame can
 * @param seed for the choices made packet by packet
 */
record Tactics(List<Sender> senders, int victim, Jitter jitter, boolean bestEffort, long seed) {
    /** From its start to its stop, a source sends whatever its meter passes. */
    record Sender(double start, double stop, Sizes sizes) {
        Sender shifted(double time) {
            return new Sender(start + time, stop, sizes);
        }
    }

    /** The sizes of a source's packets. */
    enum Sizes {
        LARGE,
        SMALL,
        /** Small ones, to fill the wire with overhead, until a large one ends the burst. */
        SMALL_THEN_LARGE,
        MIXED
    }

    /** How processing, guaranteed-delay elements and ports with a service curve use their freedom. */
    enum Jitter {
        /** Always as slow as allowed. */
        SLOWEST,
        /** Hold packets back and then let them go together. */
        BUNCHING,
        RANDOM
    }

    Tactics with(List<Sender> others) {
        return new Tactics(List.copyOf(others), victim, jitter, bestEffort, seed);
    }
}
