/** Admission through a whole controller: REST, the store, and rules on simulated switches. */
package org.turnstile.benchmarks.onos;
