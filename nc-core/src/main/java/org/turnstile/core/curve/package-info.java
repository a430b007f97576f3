/**
 * Piecewise-linear curves and their min-plus algebra (Le Boudec and Thiran, "A short tutorial on network calculus").
 * Curves are immutable and carry no unit: no operation compares against a tolerance. A bound that does not exist is
 * positive infinity, and NaN is refused.
 */
package org.turnstile.core.curve;
