/** The input files of the stochastic analyses. */
package org.turnstile.adapter.stochastic;
