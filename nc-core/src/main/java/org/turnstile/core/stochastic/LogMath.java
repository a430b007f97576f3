package org.turnstile.core.stochastic;

/** Logarithms of probabilities and moments, in forms that neither overflow nor cancel. */
final class LogMath {
    private static final double LARGE = 30;

    private LogMath() {}

    /** Returns ln(e^a + e^b). */
    static double logSum(double a, double b) {
        double larger = Math.max(a, b);
        return Double.isInfinite(larger) ? larger : larger + Math.log1p(Math.exp(Math.min(a, b) - larger));
    }

    /** Returns ln(1 − e^(−y)) for y above zero. */
    static double logOneMinusExp(double y) {
        return Math.log(-Math.expm1(-y));
    }

    /** Returns ln E exp(x·X) for X that is 1 with probability p and otherwise 0. */
    static double logBernoulli(double p, double x) {
        if (p <= 0) {
            return 0;
        }
        return x < LARGE ? Math.log1p(p * Math.expm1(x)) : x + Math.log(p + (1 - p) * Math.exp(-x));
    }

    /** Returns ln E exp(x·X) for an exponential X of mean 1. */
    static double logExponential(double x) {
        return x < 1 ? -Math.log1p(-x) : Double.POSITIVE_INFINITY;
    }
}
