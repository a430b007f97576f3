package org.turnstile.core.analysis.lp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.turnstile.core.analysis.Budget;

/** Maximises 3x + 5y with x <= 4, y <= 6 and 3x + 2y <= 18. The optimum is 36, at (2, 6), with weights 3 and 1. */
class LinearProgramTest {
    private static final Sum X = Sum.of(0);
    private static final Sum Y = Sum.of(1);
    private static final Sum OBJECTIVE = X.times(3).plus(5, Y);
    private static final List<Row> ROWS =
            List.of(new Row(Y, 6), new Row(X.times(3).plus(2, Y), 18));
    private static final double[] UPPERS = {4, 9};

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "1e-9, 1e12, 1e-6", "1e15, 1e-15, 1e9"})
    void findsTheOptimumFromAboveInAnyUnits(double xUnit, double yUnit, double valueUnit) {
        LinearProgram program = new LinearProgram();
        Sum x = program.variable(xUnit, 4 * xUnit).times(1 / xUnit);
        Sum y = program.variable(yUnit, 6 * yUnit).times(1 / yUnit);
        program.atMost(x.times(3).plus(2, y), 18);
        double maximum = program.maximum(x.times(3).plus(5, y).times(valueUnit), Budget.unlimited());
        assertThat(maximum / valueUnit).isBetween(36.0, 36 + 1e-11);
    }

    @Test
    void noWeightsProveTooLittle() {
        Random random = new Random(1);
        for (int round = 0; round < 20_000; round++) {
            double error = Math.pow(10, 1 - random.nextInt(19));
            double[] weights = {3 + error * random.nextGaussian(), 1 + error * random.nextGaussian()};
            assertThat(Certificate.upperBound(OBJECTIVE, ROWS, UPPERS, weights))
                    .isBetween(36.0, 36 + 1e-12 + 300 * error);
        }
    }

    @Test
    void brokenWeightsProveOnlyWhatTheBoundsDo() {
        assertThat(Certificate.upperBound(OBJECTIVE, ROWS, UPPERS, new double[] {Double.NaN, -1}))
                .isBetween(57.0, 57 + 1e-12);
        assertThat(Certificate.upperBound(OBJECTIVE, ROWS, UPPERS, new double[] {Double.POSITIVE_INFINITY, 1}))
                .isInfinite();
    }

    @Test
    void givesNothingWithoutBudgetOrForAnUnboundedProgram() {
        LinearProgram program = new LinearProgram();
        Sum x = program.variable(1, 4);
        assertThat(program.maximum(x, Budget.of(10))).isInfinite();
        assertThat(program.maximum(program.variable(1, Double.POSITIVE_INFINITY), Budget.unlimited()))
                .isInfinite();
    }
}
