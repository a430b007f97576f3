package org.turnstile.benchmarks.admission;

import java.util.Random;
import java.util.function.ToIntFunction;

/** Looks for the budgets with which Chameleon accepts most, by changing one at a time and keeping what is no worse. */
final class BudgetSearch {
    private BudgetSearch() {}

    /** An uplink that is left out stays so. */
    static Budgets improve(Budgets start, int trials, ToIntFunction<Budgets> accepted) {
        Random random = new Random(1);
        Budgets best = start;
        int most = accepted.applyAsInt(start);
        for (int trial = 0; trial < trials; trial++) {
            int index = random.nextInt(
                    start.hasUplink() ? 0 : 1, start.milliseconds().size());
            Budgets tried = best.with(index, best.milliseconds().get(index) * Math.exp(0.3 * random.nextGaussian()));
            int count = accepted.applyAsInt(tried);
            if (count >= most) {
                best = tried;
                most = count;
            }
        }
        return best;
    }
}
