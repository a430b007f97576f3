package org.turnstile.sandbox.traffic;

/** Evenly spaced UDP frames from one host to a port of another. The rate counts whole frames, as a meter does. */
public record Source(String from, String to, int port, double rate, int frameBytes, int dscp) {}
