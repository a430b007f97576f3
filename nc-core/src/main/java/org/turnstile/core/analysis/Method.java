package org.turnstile.core.analysis;

import java.util.List;
import org.turnstile.core.network.Network;

/** The choices of analysis that users have. */
public enum Method {
    /** Every analysis, cheapest first. */
    BEST,
    TFA;

    /** Prepares the analyses for a network; the work is done when a bound is asked for. */
    public BestBounds on(Network network) {
        return new BestBounds(network, List.of(new TotalFlowAnalysis(network)));
    }
}
