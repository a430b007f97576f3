package org.turnstile.benchmarks.admission;

import java.util.Iterator;
import org.turnstile.core.admission.AdmissionState;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.generator.Topologies;
import org.turnstile.core.topology.Topology;

/** A fat tree of 10 Gb/s links that holds flows of the uniform workload, and the requests that come next. */
record LoadedFatTree(AdmissionState state, Iterator<FlowRequest> requests, int refused) {
    private static final double RATE = 10e9;

    static LoadedFatTree empty(int k) {
        Topology topology = Topologies.fatTree(k, Network.ports(RATE));
        return new LoadedFatTree(AdmissionState.empty(topology), Workload.UNIFORM.requests(topology, 1), 0);
    }

    /** Gives up, with fewer flows, once it has seen as many refusals as it was to admit flows. */
    LoadedFatTree filledTo(int flows) {
        TurnstileAdmitter admitter = new TurnstileAdmitter(state, false);
        int refusals = 0;
        while (admitter.state().size() < flows && refusals < flows) {
            if (!admitter.admit(requests.next())) {
                refusals++;
            }
        }
        return new LoadedFatTree(admitter.state(), requests, refused + refusals);
    }
}
