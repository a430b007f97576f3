package org.turnstile.core.stochastic;

/**
 * A bound on the moment-generating function of one source: E exp(θ·A) ≤ exp(θ(σ + ρ·t)) for the data A of any window
 * of length t, and θ above zero. Independent sources add both σ and ρ. Where no bound exists, ρ is infinite.
 */
public interface Envelope {
    /** The effective rate, which rises with θ from the mean to the peak. */
    double rho(double theta);

    double sigma(double theta);

    /** The σ that one of the source's own packets sees: it sees itself, and its source active. */
    double sigmaSeen(double theta);

    /** Whether exp(θ(A − ρ·t)) is a supermartingale up to σ, as it is with independent increments. */
    default boolean memoryless() {
        return false;
    }

    /** A bound on ln E exp(θ·A) for one window length. For short windows it can be far below the linear one. */
    default double logMgf(double theta, double window) {
        return theta * (sigma(theta) + rho(theta) * window);
    }
}
