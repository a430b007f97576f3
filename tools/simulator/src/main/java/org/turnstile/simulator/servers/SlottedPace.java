package org.turnstile.simulator.servers;

/** Time division: off, then on at a constant rate, in turn. A packet that the slot cuts short goes on in the next. */
public record SlottedPace(double rate, double on, double off, double phase) implements Pace {
    /** The share of a slot within which its end counts as reached, so that rounding costs no whole pause. */
    private static final double ROUNDING = 1e-9;

    @Override
    public double start(double now, double busySince) {
        double slot = Math.floor(onTimeUntil(now) / on + ROUNDING);
        return Math.max(now, phase + slot * (on + off) + off);
    }

    @Override
    public double finish(double start, double sentBefore, double size) {
        double onTime = onTimeUntil(start) + size / rate;
        return phase + onTime + Math.ceil(onTime / on - ROUNDING) * off;
    }

    private double onTimeUntil(double time) {
        double slots = Math.floor((time - phase) / (on + off));
        return slots * on + Math.max(0, time - phase - slots * (on + off) - off);
    }
}
