package org.turnstile.core.analysis.fifo;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.analysis.lp.LinearProgram;
import org.turnstile.core.network.Visit;

/** Splits a path into stretches of FIFO servers that one program can take, and adds up their delays. */
final class Stretches {
    /** A program's work grows with the seventh power of its length. */
    private static final int LONGEST = 32;

    private Stretches() {}

    static List<List<Integer>> of(FifoHops hops, List<Visit> route) {
        List<List<Integer>> stretches = new ArrayList<>();
        int from = 0;
        for (int to = 0; to <= route.size(); to++) {
            boolean usable =
                    to < route.size() && hops.isBoundedFifo(route.get(to).server());
            if (to > from && (!usable || to - from == LONGEST)) {
                stretches.add(
                        route.subList(from, to).stream().map(Visit::server).collect(Collectors.toUnmodifiableList()));
                from = to;
            }
            from += usable ? 0 : 1;
        }
        return stretches;
    }

    /** The delay of a path, given that of a stretch. Other servers add their own. */
    static double total(FifoHops hops, List<Visit> route, ToDoubleFunction<List<Integer>> delayOfStretch) {
        double total = 0;
        for (Visit visit : route) {
            total += hops.isBoundedFifo(visit.server()) ? 0 : hops.delay(visit.server());
        }
        if (Double.isInfinite(total)) {
            return total;
        }
        return total + of(hops, route).stream().mapToDouble(delayOfStretch).sum();
    }

    /** Solves the richest program within the allowance, and pays for it. A stretch too long for that is halved. */
    static double delay(FifoHops hops, List<Integer> stretch, long allowance, Budget budget) {
        double hopByHop = stretch.stream().mapToDouble(hops::delay).sum();
        Optional<Tree> tree = Tree.within(allowance, hops, stretch, null);
        if (tree.isPresent() && budget.trySpend(tree.get().cost())) {
            return Math.min(hopByHop, TreeProgram.delay(hops, tree.get()));
        }
        if (stretch.size() < 4 || allowance < 2 * LinearProgram.cost(0, 0)) {
            return hopByHop;
        }
        int middle = stretch.size() / 2;
        return delay(hops, stretch.subList(0, middle), allowance / 2, budget)
                + delay(hops, stretch.subList(middle, stretch.size()), allowance / 2, budget);
    }
}
