/** A seeded packet simulator of feed-forward server graphs, with a choice of queue disciplines. */
package org.turnstile.simulator.servers;
