/** The experiments of the deterministic papers, and the comparison with other FIFO tools. */
package org.turnstile.benchmarks.papers;
