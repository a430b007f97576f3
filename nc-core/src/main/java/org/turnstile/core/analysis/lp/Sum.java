package org.turnstile.core.analysis.lp;

import java.util.Arrays;

/** An immutable weighted sum of the variables of one {@link LinearProgram}. */
public final class Sum {
    public static final Sum ZERO = new Sum(new int[0], new double[0]);

    /** In rising order. */
    private final int[] variables;

    private final double[] factors;

    private Sum(int[] variables, double[] factors) {
        this.variables = variables;
        this.factors = factors;
    }

    static Sum of(int variable) {
        return new Sum(new int[] {variable}, new double[] {1});
    }

    public Sum plus(Sum other) {
        return plus(1, other);
    }

    public Sum minus(Sum other) {
        return plus(-1, other);
    }

    public Sum times(double factor) {
        return ZERO.plus(factor, this);
    }

    /** This sum and a multiple of another. */
    public Sum plus(double factor, Sum other) {
        int[] merged = new int[terms() + other.terms()];
        double[] sums = new double[merged.length];
        int size = 0;
        int i = 0;
        int j = 0;
        while (i < terms() || j < other.terms()) {
            int mine = i < terms() ? variables[i] : Integer.MAX_VALUE;
            int theirs = j < other.terms() ? other.variables[j] : Integer.MAX_VALUE;
            merged[size] = Math.min(mine, theirs);
            sums[size] = (mine <= theirs ? factors[i++] : 0) + (theirs <= mine ? factor * other.factors[j++] : 0);
            size += sums[size] == 0 ? 0 : 1;
        }
        return new Sum(Arrays.copyOf(merged, size), Arrays.copyOf(sums, size));
    }

    int terms() {
        return variables.length;
    }

    int variable(int term) {
        return variables[term];
    }

    double factor(int term) {
        return factors[term];
    }

    /** The largest term when the variables have these sizes. */
    double magnitude(double[] sizes) {
        double largest = 0;
        for (int term = 0; term < terms(); term++) {
            largest = Math.max(largest, Math.abs(factors[term]) * sizes[variables[term]]);
        }
        return largest;
    }
}
