/** Analyses that use the order of FIFO servers and pay a flow's burst only once. */
package org.turnstile.core.analysis.fifo;
