/**
 * Stochastic network calculus: delays that are exceeded with probability at most epsilon. Sources are stationary,
 * servers work-conserving, and networks feed-forward. A free parameter such as θ gives a sound bound at every feasible
 * value, so a poor search only loses tightness.
 */
package org.turnstile.core.stochastic;
