package org.turnstile.simulator.ports;

/** At most {@code burst + rate * t} bits in any window of t seconds. */
public record Limit(double rate, double burst) {}
