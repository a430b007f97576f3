package org.turnstile.core.statistical;

/** Coarser figures, which change less often. */
final class Rounding {
    private Rounding() {}

    /** The least number at or above the value that has only so many binary digits after its first. */
    static double up(double value, int digits) {
        double unit = Math.scalb(1.0, Math.getExponent(value) - digits);
        return value > 0 && Double.isFinite(value) ? Math.ceil(value / unit) * unit : value;
    }
}
