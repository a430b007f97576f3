/** The stochastic papers' curves, and what statistical guarantees gain and cost. */
package org.turnstile.benchmarks.stochastic;
