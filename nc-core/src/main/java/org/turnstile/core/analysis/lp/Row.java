package org.turnstile.core.analysis.lp;

/** The constraint {@code sum <= limit}. */
final class Row {
    private final Sum sum;
    private final double limit;

    Row(Sum sum, double limit) {
        this.sum = sum;
        this.limit = limit;
    }

    Sum sum() {
        return sum;
    }

    double limit() {
        return limit;
    }
}
