package org.turnstile.benchmarks.admission;

import org.turnstile.core.contract.FlowRequest;

/** An admission controller that keeps the flows it has accepted. */
interface Admitter {
    boolean admit(FlowRequest request);
}
