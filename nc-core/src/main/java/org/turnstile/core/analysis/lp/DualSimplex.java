package org.turnstile.core.analysis.lp;

import java.util.List;
import org.ojalgo.array.ArrayR064;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;

/**
 * Asks ojAlgo for the solution of the dual program, with every variable and row scaled to about 1. The dual's tableau
 * has a row per variable, and variables are far fewer than rows.
 */
final class DualSimplex {
    /** A run takes one to three pivots per variable. The limit ends one that cycles. */
    private static final int MAX_PIVOTS_PER_VARIABLE = 12;

    static {
        // The library's only switch for the notice that it prints on hardware it does not know.
        System.setProperty("shut.up.ojAlgo", "true");
    }

    private DualSimplex() {}

    /** A weight for each row. Nothing about them is promised, so they go to {@link Certificate}. */
    static double[] weights(Sum objective, List<Row> rows, double[] scales) {
        double unit = objective.magnitude(scales);
        double[] limits = new double[scales.length];
        for (int term = 0; term < objective.terms(); term++) {
            limits[objective.variable(term)] = -objective.factor(term) * scales[objective.variable(term)] / unit;
        }
        double[][] transposed = new double[scales.length][rows.size()];
        double[] costs = new double[rows.size()];
        double[] rowUnits = new double[rows.size()];
        for (int i = 0; i < rows.size(); i++) {
            Sum sum = rows.get(i).sum();
            rowUnits[i] = sum.magnitude(scales);
            costs[i] = rows.get(i).limit() / rowUnits[i];
            for (int term = 0; term < sum.terms(); term++) {
                transposed[sum.variable(term)][i] = -sum.factor(term) * scales[sum.variable(term)] / rowUnits[i];
            }
        }
        Optimisation.Options options = new Optimisation.Options();
        options.iterations_abort = MAX_PIVOTS_PER_VARIABLE * (scales.length + 10);
        Optimisation.Result result = LinearSolver.newBuilder(costs)
                .inequalities(RawStore.wrap(transposed), ArrayR064.wrap(limits))
                .build(options)
                .solve();
        double[] weights = new double[rows.size()];
        for (int i = 0; i < weights.length; i++) {
            weights[i] = result.doubleValue(i) * unit / rowUnits[i];
        }
        return weights;
    }
}
