package org.turnstile.core.analysis.fifo;

import java.util.List;
import org.turnstile.core.analysis.Analysis;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.analysis.Lazy;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Visit;

/**
 * The polynomial-size linear program for FIFO networks (PLP), after Bouillard's panco. Where panco cuts a network into
 * trees, this unfolds it (see {@link Tree}) and adds what the cuts would have shown as rows (see {@link Sweep}).
 *
 * <p>It applies to a flow with a FIFO server on its path; servers of other kinds add their own delay. Service curves
 * need not be strict. With a budget of {@link #THOROUGH} it solves the whole network, once, in a few seconds at most.
 * With less it solves one program for the flow, as large as the budget allows: milliseconds for ten servers.
 */
public final class PolynomialLinearProgram implements Analysis {
    /** The budget from which the whole network is solved. Each flow then pays its share. */
    public static final long THOROUGH = 2 * Sweep.WORK;

    /** Larger single programs gain little for their time. */
    private static final long MOST_FOR_ONE_FLOW = 2_000_000;

    private final FifoSeparatedFlowAnalysis sfa;
    private final Network network;
    private final Lazy<FifoHops> swept;

    public PolynomialLinearProgram(FifoSeparatedFlowAnalysis sfa) {
        this.sfa = sfa;
        network = sfa.tfa().network();
        swept = new Lazy<>(() -> new FifoHops(sfa.tfa(), new Sweep(sfa.hops())));
    }

    @Override
    public String name() {
        return "plp";
    }

    @Override
    public boolean appliesTo(int flow) {
        return network.routes(flow).stream()
                .flatMap(List::stream)
                .anyMatch(visit -> FifoHops.keepsOrder(network, visit.server()));
    }

    @Override
    public double delay(int flow, Budget budget) {
        List<List<Visit>> routes = network.routes(flow);
        boolean thorough = budget.remaining() >= THOROUGH
                && budget.trySpend(THOROUGH / network.flows().size());
        FifoHops hops = thorough ? swept.get() : sfa.hops();
        long perServer = Math.min(budget.remaining(), MOST_FOR_ONE_FLOW)
                / routes.stream().mapToInt(List::size).sum();
        double worst = 0;
        for (List<Visit> route : routes) {
            double delay = Stretches.total(
                    hops,
                    route,
                    stretch -> thorough
                            ? hops.stretchDelay(stretch)
                            : Stretches.delay(hops, stretch, perServer * stretch.size(), budget));
            worst = Math.max(worst, delay);
        }
        return worst;
    }
}
