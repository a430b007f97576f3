package org.turnstile.benchmarks.admission;

/** The budgets with which Chameleon accepted most of seed 1's requests, of all that were tried. */
record BestBudgets(Budgets withUplink, Budgets withoutUplink) {
    static BestBudgets of(Network network, Workload workload) {
        return workload == Workload.UNIFORM ? uniform(network) : mixed(network);
    }

    private static BestBudgets uniform(Network network) {
        return switch (network) {
            case FAT_TREE_4 ->
                new BestBudgets(Budgets.of(1.24, 0.0397, 2.01, 3.61, 7.2), Budgets.of(0, 0.992, 3.33, 5.08, 7.22));
            case FAT_TREE_6 ->
                new BestBudgets(Budgets.of(1.25, 0.0425, 1.57, 3.07, 5.01), Budgets.of(0, 1, 2.8, 4.68, 6.88));
            case ABILENE ->
                new BestBudgets(Budgets.of(1.34, 1, 3.59, 5.24, 7.15), Budgets.of(0, 0.966, 3.88, 5.42, 7.53));
            case GEANT ->
                new BestBudgets(Budgets.of(0.704, 0.83, 3.11, 4.98, 7.33), Budgets.of(0, 0.806, 3.28, 5.29, 8.14));
        };
    }

    private static BestBudgets mixed(Network network) {
        return switch (network) {
            case FAT_TREE_4 ->
                new BestBudgets(Budgets.of(0.697, 0.0384, 0.573, 1.26, 6.16), Budgets.of(0, 0.0371, 0.64, 1.2, 1.84));
            case FAT_TREE_6 ->
                new BestBudgets(
                        Budgets.of(0.523, 0.0541, 0.0431, 0.445, 0.806), Budgets.of(0, 0.0734, 0.608, 0.745, 2.15));
            case ABILENE ->
                new BestBudgets(Budgets.of(0.728, 0.317, 1.2, 2.15, 9.13), Budgets.of(0, 0.5, 0.969, 1.49, 1.96));
            case GEANT ->
                new BestBudgets(Budgets.of(0.421, 0.0713, 0.414, 1.01, 8.69), Budgets.of(0, 0.122, 0.351, 0.584, 1.32));
        };
    }
}
