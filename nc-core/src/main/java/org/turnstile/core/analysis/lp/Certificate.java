package org.turnstile.core.analysis.lp;

import java.util.List;

/**
 * Weak duality with a charged residual. For any weights y >= 0 and every x with A x <= b and 0 <= x <= u,
 *
 * <pre>c x = y A x + (c - y A) x <= y b + max(0, c - y A) u.</pre>
 *
 * The weights may be anything: poor ones only make the bound larger.
 */
final class Certificate {
    /** Roundings allowed for beside those of the long sums: in the products, and in the rows' own numbers. */
    private static final int OTHER_ROUNDINGS = 8;

    private Certificate() {}

    /** An upper bound on the objective, rounding errors included; infinite if the weights prove none. */
    static double upperBound(Sum objective, List<Row> rows, double[] uppers, double[] weights) {
        double[] residual = new double[uppers.length];
        double[] absolute = new double[uppers.length];
        int[] terms = new int[uppers.length];
        add(objective, 1, residual, absolute, terms);
        double bound = 0;
        double size = 0;
        for (int i = 0; i < rows.size(); i++) {
            if (weights[i] > 0) {
                add(rows.get(i).sum(), -weights[i], residual, absolute, terms);
                bound += weights[i] * rows.get(i).limit();
                size += weights[i] * Math.abs(rows.get(i).limit());
            }
        }
        for (int variable = 0; variable < uppers.length; variable++) {
            double charge =
                    Math.max(0, residual[variable] + error(terms[variable], absolute[variable])) * uppers[variable];
            bound += charge;
            size += charge;
        }
        bound += error(rows.size() + uppers.length, size);
        return Double.isFinite(bound) ? bound : Double.POSITIVE_INFINITY;
    }

    private static void add(Sum sum, double weight, double[] residual, double[] absolute, int[] terms) {
        for (int term = 0; term < sum.terms(); term++) {
            double product = weight * sum.factor(term);
            residual[sum.variable(term)] += product;
            absolute[sum.variable(term)] += Math.abs(product);
            terms[sum.variable(term)]++;
        }
    }

    /** Twice the most that rounding can change a sum of this many terms, whose absolute values add up to the size. */
    private static double error(int terms, double size) {
        return (terms + OTHER_ROUNDINGS) * Math.ulp(1.0) * size;
    }
}
