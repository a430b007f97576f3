package org.turnstile.core.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathSeriesTest {
    /** The definition, term by term: the coefficients come from multiplying out the geometric series. */
    private static double byDefinition(double[] service, double arrival, int slots, int terms) {
        double[] logCoefficient = new double[slots + terms];
        Arrays.fill(logCoefficient, 1, logCoefficient.length, Double.NEGATIVE_INFINITY);
        for (double rate : service) {
            for (int k = 1; k < logCoefficient.length; k++) {
                logCoefficient[k] = LogMath.logSum(logCoefficient[k], logCoefficient[k - 1] - rate);
            }
        }
        double sum = Double.NEGATIVE_INFINITY;
        for (int u = 1; u < terms; u++) {
            sum = LogMath.logSum(sum, arrival * u + logCoefficient[slots + u]);
        }
        return sum;
    }

    /** The rows reach the plain recurrence, its logarithmic form, and squaring. */
    @ParameterizedTest
    @CsvSource({"1, 0, 0", "6, 54, 0", "6, 54, 1e-6", "5, 30, 0.3", "200, 3000, 1e-4", "4, 30000, 1e-5", "4, 30001, 2"})
    void matchesItsDefinition(int servers, int slots, double step) {
        double[] service = new double[servers];
        Arrays.setAll(service, j -> 0.9 + step * ((3 * j + 2) % servers));
        assertThat(new PathSeries(Arrays.stream(service).map(rate -> rate - 0.4).toArray(), 0.4).log(slots))
                .isCloseTo(byDefinition(service, 0.4, slots, 3000), within(1e-6));
    }
}
