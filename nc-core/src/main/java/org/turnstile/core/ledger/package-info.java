/**
 * The load on every queue and its bounds by total flow analysis (TFA++), kept up to date one change at a time.
 *
 * <p>Ports are numbered by their place in the topology's list. Everything here is a function of the set of demands
 * alone, not of the order in which they came and went, so an updated ledger equals one built from scratch, bit for bit.
 */
package org.turnstile.core.ledger;
