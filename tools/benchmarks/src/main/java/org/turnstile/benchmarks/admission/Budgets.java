package org.turnstile.benchmarks.admission;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Chameleon's delay budgets, in milliseconds: first the host's uplink, then the queues of a switch port from the
 * highest priority down. An uplink of zero is left out, so that flows start at the first switch as Turnstile's do.
 */
record Budgets(List<Double> milliseconds) {
    /** What Chameleon ships for ports of four queues. */
    static final Budgets SHIPPED = of(0.5, 0.1, 1, 6, 24);

    private static final MathContext DIGITS = new MathContext(3);

    static Budgets of(double... milliseconds) {
        return new Budgets(Arrays.stream(milliseconds).boxed().toList());
    }

    boolean hasUplink() {
        return milliseconds.get(0) > 0;
    }

    double[] uplinkSeconds() {
        return new double[] {milliseconds.get(0) / 1000};
    }

    double[] queueSeconds() {
        return milliseconds.stream().skip(1).mapToDouble(ms -> ms / 1000).toArray();
    }

    /** With one budget changed, and rounded so that its printed form is exact. */
    Budgets with(int index, double value) {
        double[] values = milliseconds.stream().mapToDouble(Double::doubleValue).toArray();
        values[index] = BigDecimal.valueOf(value).round(DIGITS).doubleValue();
        return of(values);
    }

    @Override
    public String toString() {
        return milliseconds.stream()
                .map(ms -> BigDecimal.valueOf(ms).stripTrailingZeros().toPlainString())
                .collect(Collectors.joining(" "));
    }
}
