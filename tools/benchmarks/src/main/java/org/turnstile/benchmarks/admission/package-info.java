/** How many flows admission control takes and how fast it decides, alone and beside its peers. */
package org.turnstile.benchmarks.admission;
