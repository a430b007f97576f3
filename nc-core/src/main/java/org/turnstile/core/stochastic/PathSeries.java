package org.turnstile.core.stochastic;

import static org.turnstile.core.stochastic.LogMath.logOneMinusExp;
import static org.turnstile.core.stochastic.LogMath.logSum;

import java.util.Arrays;

/**
 * The union bound over the backlogged periods along a path: G(T) = Σ_{u≥1} e^(a·u) h_{T+u}(x_1..x_n), where h_k is
 * the coefficient of z^k in Π 1/(1 − x_j·z) and x_j = e^(−s_j).
 *
 * <p>It is summed as Σ_j h_T(x_1..x_j) · q_j · Π_{k≥j} 1/(1 − q_k), with q_j = e^(a − s_j). Every term is positive, so
 * equal and nearly equal rates lose no digits, as they would in partial fractions. The cost is the lesser of O(nT) and
 * O(n³ log T).
 */
final class PathSeries {
    private static final long LONGEST_PLAIN = 20_000;
    private static final double SAFE_EXPONENT = 600;

    private final double slowest;
    private final double[] logRatio;
    private final double[] logFactor;

    /** Takes s_j − a for each server, which must be above zero, and a. Forming the differences here would cancel. */
    PathSeries(double[] spare, double arrival) {
        double[] sorted = spare.clone();
        Arrays.sort(sorted);
        slowest = sorted[0] + arrival;
        logRatio = new double[sorted.length];
        logFactor = new double[sorted.length];
        double logProduct = 0;
        for (int j = sorted.length - 1; j >= 0; j--) {
            logRatio[j] = sorted[0] - sorted[j];
            logProduct -= logOneMinusExp(sorted[j]);
            logFactor[j] = logProduct - sorted[j];
        }
    }

    /** Returns ln G(T). */
    double log(long slots) {
        int n = logRatio.length;
        double[] logH;
        // No coefficient exceeds C(T + n, n), which is below (e(T + n)/n)^n.
        if (slots <= LONGEST_PLAIN && n * (1 + Math.log1p((double) slots / n)) < SAFE_EXPONENT) {
            logH = byRecurrence(slots);
        } else {
            logH = slots <= 2L * n * n ? byLogRecurrence(slots) : bySquaring(slots);
        }
        double sum = Double.NEGATIVE_INFINITY;
        for (int j = 0; j < n; j++) {
            sum = logSum(sum, logH[j] + logFactor[j]);
        }
        return sum - slowest * (double) slots;
    }

    private double[] byRecurrence(long slots) {
        double[] ratio = new double[logRatio.length];
        double[] h = new double[logRatio.length];
        Arrays.setAll(ratio, j -> Math.exp(logRatio[j]));
        Arrays.fill(h, 1);
        for (long slot = 0; slot < slots; slot++) {
            for (int j = 1; j < h.length; j++) {
                h[j] = h[j - 1] + ratio[j] * h[j];
            }
        }
        Arrays.setAll(h, j -> Math.log(h[j]));
        return h;
    }

    private double[] byLogRecurrence(long slots) {
        double[] logH = new double[logRatio.length];
        for (long slot = 0; slot < slots; slot++) {
            for (int j = 1; j < logH.length; j++) {
                logH[j] = logSum(logH[j - 1], logRatio[j] + logH[j]);
            }
        }
        return logH;
    }

    /** One step of the recurrence multiplies h by the upper triangular matrix whose row i holds ratio i. */
    private double[] bySquaring(long slots) {
        int n = logRatio.length;
        double[][] power = new double[n][n];
        for (int i = 0; i < n; i++) {
            Arrays.fill(power[i], logRatio[i]);
        }
        double[] logH = new double[n];
        for (long left = slots; left > 0; left >>= 1) {
            if ((left & 1) == 1) {
                logH = times(logH, 0, power);
            }
            double[][] squared = new double[n][];
            for (int i = 0; i < n; i++) {
                squared[i] = times(power[i], i, power);
            }
            power = squared;
        }
        return logH;
    }

    /** A row that counts from the given column on, times an upper triangular matrix, all in logarithms. */
    private static double[] times(double[] row, int from, double[][] matrix) {
        double[] product = new double[row.length];
        Arrays.fill(product, Double.NEGATIVE_INFINITY);
        for (int j = from; j < row.length; j++) {
            for (int k = from; k <= j; k++) {
                product[j] = logSum(product[j], row[k] + matrix[k][j]);
            }
        }
        return product;
    }
}
