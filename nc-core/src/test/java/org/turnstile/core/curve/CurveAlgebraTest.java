package org.turnstile.core.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The operations against their definitions, evaluated by search on the lists that the curves were made from. */
class CurveAlgebraTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final double HORIZON = 2000;
    private static final double ERROR = 1e-7;

    /** Small whole numbers, so that zeros, ties and redundant pieces are common. */
    private record Lines(double[] rates, double[] offsets) {
        static Lines draw(Random random, int leastRate, int rates) {
            int count = 1 + random.nextInt(4);
            return new Lines(
                    random.ints(count, leastRate, leastRate + rates)
                            .asDoubleStream()
                            .toArray(),
                    random.ints(count, 0, 9).asDoubleStream().toArray());
        }

        /** The sustained rate is below 5. */
        static Lines arrival(Random random) {
            Lines lines = draw(random, 0, 15);
            lines.rates[0] = random.nextInt(5);
            return lines;
        }

        /** The sustained rate is 5 or more. */
        static Lines service(Random random) {
            Lines lines = draw(random, 0, 12);
            lines.rates[0] = 5 + random.nextInt(5);
            return lines;
        }

        ArrivalCurve alpha() {
            return ArrivalCurve.of(rates, offsets);
        }

        ServiceCurve beta() {
            return ServiceCurve.of(rates, offsets);
        }

        double alpha(double t) {
            return IntStream.range(0, rates.length)
                    .mapToDouble(i -> offsets[i] + rates[i] * t)
                    .min()
                    .orElseThrow();
        }

        double beta(double t) {
            return IntStream.range(0, rates.length)
                    .mapToDouble(i -> rates[i] * Math.max(0, t - offsets[i]))
                    .max()
                    .orElseThrow();
        }

        double timeToServe(double amount) {
            return IntStream.range(0, rates.length)
                    .filter(i -> rates[i] > 0)
                    .mapToDouble(i -> offsets[i] + amount / rates[i])
                    .min()
                    .orElseThrow();
        }
    }

    /** Ternary search. */
    private static double maximumOfConcave(DoubleUnaryOperator f, double from, double to) {
        double low = from;
        double high = to;
        for (int step = 0; step < 80; step++) {
            double third = (high - low) / 3;
            if (f.applyAsDouble(low + third) < f.applyAsDouble(high - third)) {
                low += third;
            } else {
                high -= third;
            }
        }
        return f.applyAsDouble(low);
    }

    @Property(tries = 300, seed = "1")
    void pointwiseOperations(@ForAll long seed) {
        Random random = new Random(seed);
        Lines a = Lines.arrival(random);
        Lines b = Lines.arrival(random);
        Lines s = Lines.service(random);
        Lines u = Lines.service(random);
        for (double t = 0; t < 40; t += 0.01 + t / 3) {
            assertThat(a.alpha().plus(b.alpha()).valueAt(t)).isCloseTo(a.alpha(t) + b.alpha(t), within(ERROR));
            assertThat(a.alpha().min(b.alpha()).valueAt(t)).isCloseTo(Math.min(a.alpha(t), b.alpha(t)), within(ERROR));
            assertThat(a.alpha().shift(0.7).valueAt(t)).isCloseTo(a.alpha(t + 0.7), within(ERROR));
            assertThat(s.beta().max(u.beta()).valueAt(t)).isCloseTo(Math.max(s.beta(t), u.beta(t)), within(ERROR));
            assertThat(s.beta().leftOver(a.alpha()).valueAt(t))
                    .isCloseTo(Math.max(0, s.beta(t) - a.alpha(t)), within(ERROR));
        }
    }

    @Property(tries = 150, seed = "2")
    void convolutionAndDeconvolution(@ForAll long seed) {
        Random random = new Random(seed);
        Lines a = Lines.arrival(random);
        Lines s = Lines.service(random);
        Lines u = Lines.service(random);
        for (double t : new double[] {0, 0.3, 2.5, 7, 13, 60}) {
            assertThat(s.beta().convolve(u.beta()).valueAt(t))
                    .isCloseTo(-maximumOfConcave(x -> -s.beta(x) - u.beta(t - x), 0, t), within(ERROR));
            assertThat(a.alpha().deconvolve(s.beta()).valueAt(t))
                    .isCloseTo(maximumOfConcave(x -> a.alpha(t + x) - s.beta(x), 0, HORIZON), within(ERROR));
        }
    }

    @Property(tries = 300, seed = "3")
    void deviationsAndIntersection(@ForAll long seed) {
        Random random = new Random(seed);
        Lines a = Lines.arrival(random);
        Lines s = Lines.service(random);
        assertThat(a.alpha().verticalDeviation(s.beta()))
                .isCloseTo(maximumOfConcave(t -> a.alpha(t) - s.beta(t), 0, HORIZON), within(ERROR));
        assertThat(a.alpha().horizontalDeviation(s.beta()))
                .isCloseTo(maximumOfConcave(t -> s.timeToServe(a.alpha(t)) - t, 0, HORIZON), within(ERROR));
        double meeting = a.alpha().intersection(s.beta());
        assertThat(s.beta(meeting)).isCloseTo(a.alpha(meeting), within(ERROR));
        assertThat(s.beta(meeting + 1e-4)).isGreaterThan(a.alpha(meeting + 1e-4));
    }

    @Property(tries = 200, seed = "4")
    void deviationsFromAShaper(@ForAll long seed) {
        Random random = new Random(seed);
        Lines a = Lines.arrival(random);
        Lines shaper = Lines.draw(random, 5, 10);
        double delay = 0;
        double excess = 0;
        for (int i = 0; i < shaper.rates.length; i++) {
            double rate = shaper.rates[i];
            double held = maximumOfConcave(t -> a.alpha(t) - rate * t, 0, HORIZON) - shaper.offsets[i];
            excess = Math.max(excess, held);
            delay = Math.max(delay, held / rate);
        }
        assertThat(a.alpha().excessOver(shaper.alpha())).isCloseTo(excess, within(ERROR));
        assertThat(a.alpha().horizontalDeviation(ServiceCurve.delay(2), shaper.alpha()))
                .isCloseTo(2 + delay, within(ERROR));
    }

    @Test
    void delayOfAPeakLimitedFlowIsAtItsCornerNotItsFirstBurst() {
        assertThat(ArrivalCurve.tspec(10, 1, 1, 10).horizontalDeviation(ServiceCurve.rateLatency(2, 0)))
                .isEqualTo(4.5);
    }

    @Test
    void pureDelayShiftsAndIgnoresCrossTraffic() {
        ServiceCurve delay = ServiceCurve.delay(3);
        ArrivalCurve flow = ArrivalCurve.tspec(10, 1, 1, 10);
        assertThat(flow.deconvolve(delay)).isEqualTo(flow.shift(3));
        assertThat(flow.horizontalDeviation(delay)).isEqualTo(3);
        assertThat(flow.intersection(delay)).isEqualTo(3);
        assertThat(delay.leftOver(ArrivalCurve.UNBOUNDED)).isEqualTo(delay);
        assertThat(delay.convolve(ServiceCurve.rateLatency(2, 1))).isEqualTo(ServiceCurve.rateLatency(2, 4));
        assertThat(delay.convolve(delay)).isEqualTo(ServiceCurve.rateLatency(INFINITY, 6));
    }

    @Test
    void overloadIsInfinite() {
        ServiceCurve service = ServiceCurve.rateLatency(2, 1);
        ArrivalCurve full = ArrivalCurve.tokenBucket(2, 4);
        ArrivalCurve over = ArrivalCurve.tokenBucket(Math.nextUp(2.0), 0);
        assertThat(full.horizontalDeviation(service)).isEqualTo(3);
        assertThat(full.intersection(service)).isEqualTo(INFINITY);
        assertThat(over.horizontalDeviation(service)).isEqualTo(INFINITY);
        assertThat(over.verticalDeviation(service)).isEqualTo(INFINITY);
        assertThat(over.deconvolve(service)).isEqualTo(ArrivalCurve.UNBOUNDED);
        assertThat(service.leftOver(over)).isEqualTo(ServiceCurve.ZERO);
        assertThat(ArrivalCurve.ZERO.horizontalDeviation(ServiceCurve.ZERO)).isEqualTo(INFINITY);
    }

    @Test
    void nanAndNegativeNumbersAreRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> ArrivalCurve.tokenBucket(Double.NaN, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> ArrivalCurve.ZERO.shift(Double.NaN));
        assertThatIllegalArgumentException().isThrownBy(() -> ServiceCurve.rateLatency(1, -1));
    }

    @Test
    void maximumServiceCapsThePeakAndItsLatencyIsNoJitter() {
        // min(8 + t, 4 t) after a delay of 1 to 3: the bucket gains 2, and the peak line 8.
        ArrivalCurve output = MaximumService.of(ArrivalCurve.tokenBucket(4, 0), 1)
                .output(ArrivalCurve.tokenBucket(1, 8), ServiceCurve.rateLatency(4, 3));
        assertThat(output).isEqualTo(ArrivalCurve.tspec(4, 8, 1, 10));
    }

    @Property(tries = 200, seed = "5")
    void closureOfPointsIsTheCheapestCoverAndItsHullTouchesIt(@ForAll long seed) {
        Random random = new Random(seed);
        double[] windows = random.ints(3, 1, 12).asDoubleStream().toArray();
        double[] amounts = random.ints(3, 1, 20).asDoubleStream().toArray();
        WindowLimits limits = new WindowLimits(windows, amounts);
        ArrivalCurve hull = limits.concaveClosure();
        double[] cover = new double[60];
        for (int t = 1; t < cover.length; t++) {
            cover[t] = INFINITY;
            for (int i = 0; i < windows.length; i++) {
                cover[t] = Math.min(cover[t], amounts[i] + cover[Math.max(0, t - (int) windows[i])]);
            }
            assertThat(limits.closureAt(t)).isEqualTo(cover[t]);
        }
        for (int piece = 0; piece < hull.pieces(); piece++) {
            double rate = hull.rate(piece);
            // A step has its full height just after the whole number before its end.
            double burst = IntStream.range(1, cover.length)
                    .mapToDouble(t -> cover[t] - rate * (t - 1))
                    .max()
                    .orElseThrow();
            assertThat(hull.burst(piece)).isCloseTo(burst, within(ERROR));
        }
        assertThat(hull.sustainedRate()).isCloseTo(limits.sustainedRate(), within(ERROR));
    }
}
