package org.turnstile.core.contract;

import java.math.BigDecimal;
import java.math.MathContext;

/** Quantities in units that a person reads, to four digits, for messages and tables. */
public final class Units {
    private static final MathContext DIGITS = new MathContext(4);
    private static final int STEP = 1000;

    private Units() {}

    public static String time(double seconds) {
        return seconds == 0 ? "0 s" : scaled(seconds * 1e9, "ns", "us", "ms", "s");
    }

    public static String rate(double bitsPerSecond) {
        return scaled(bitsPerSecond, "bps", "kbps", "Mbps", "Gbps", "Tbps");
    }

    public static String size(double bits) {
        return scaled(bits / Byte.SIZE, "B", "kB", "MB", "GB");
    }

    private static String scaled(double amount, String... units) {
        if (!Double.isFinite(amount)) {
            return "unbounded";
        }
        double value = amount;
        int unit = 0;
        while (Math.abs(value) >= STEP && unit < units.length - 1) {
            value /= STEP;
            unit++;
        }
        return new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString() + " " + units[unit];
    }
}
