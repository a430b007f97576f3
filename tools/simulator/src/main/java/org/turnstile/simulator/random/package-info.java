/** Networks with random sources, which measure the delay quantiles that the stochastic analyses bound. */
package org.turnstile.simulator.random;
