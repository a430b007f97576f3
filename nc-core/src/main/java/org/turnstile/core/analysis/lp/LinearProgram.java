package org.turnstile.core.analysis.lp;

import java.util.ArrayList;
import java.util.List;
import org.turnstile.core.analysis.Budget;

/**
 * A linear program over bounded variables that are not negative. Its {@link #maximum} is an upper bound that
 * {@link Certificate} has proved, whatever the solver did. It belongs to one thread.
 */
public final class LinearProgram {
    /** Tableau cells that the solver updates in one unit of a {@link Budget}, given that most rows skip a pivot. */
    private static final long CELLS_PER_UNIT = 150;

    private final List<Double> scales = new ArrayList<>();
    private final List<Double> uppers = new ArrayList<>();
    private final List<Row> rows = new ArrayList<>();

    /** The work of solving a program of this size, in units of a {@link Budget}. */
    public static long cost(long variables, long rows) {
        return 1000 + variables * (variables + rows) * (variables + 100) / CELLS_PER_UNIT;
    }

    /**
     * Adds a variable from zero to an upper bound. Nothing can be proved with an infinite one.
     *
     * @param typical its order of magnitude, which makes the solver's work independent of units
     */
    public Sum variable(double typical, double upper) {
        if (upper == 0) {
            return Sum.ZERO;
        }
        if (!(typical >= 0 && upper > 0)) {
            throw new IllegalArgumentException("a variable needs a size and a bound, not " + typical + " and " + upper);
        }
        Sum variable = Sum.of(scales.size());
        scales.add(typical > 0 ? Math.min(typical, upper) : upper);
        uppers.add(upper);
        atMost(variable, upper);
        return variable;
    }

    /** Adds a row. One with an infinite limit says nothing and is left out. */
    public void atMost(Sum sum, double limit) {
        if (Double.isNaN(limit)) {
            throw new ArithmeticException("a row's limit is NaN");
        }
        if (sum.terms() > 0 && limit < Double.POSITIVE_INFINITY) {
            rows.add(new Row(sum, limit));
        }
    }

    /** The most that the variables' own bounds allow a sum to be. */
    public double upper(Sum sum) {
        double most = 0;
        for (int term = 0; term < sum.terms(); term++) {
            most += sum.factor(term) > 0 ? sum.factor(term) * uppers.get(sum.variable(term)) : 0;
        }
        return most;
    }

    /** A proved upper bound on the objective; infinite if the budget does not suffice or nothing could be proved. */
    public double maximum(Sum objective, Budget budget) {
        if (objective.terms() == 0) {
            return 0;
        }
        if (!budget.trySpend(cost(scales.size(), rows.size()))) {
            return Double.POSITIVE_INFINITY;
        }
        double[] weights = DualSimplex.weights(objective, rows, unboxed(scales));
        return Certificate.upperBound(objective, rows, unboxed(uppers), weights);
    }

    private static double[] unboxed(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
