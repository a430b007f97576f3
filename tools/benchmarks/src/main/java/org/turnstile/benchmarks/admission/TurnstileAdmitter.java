package org.turnstile.benchmarks.admission;

import org.turnstile.core.admission.AdmissionState;
import org.turnstile.core.admission.Outcome;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.topology.Topology;

/** Turnstile's engine. Where it may move earlier flows, a decision includes making room and the second try. */
final class TurnstileAdmitter implements Admitter {
    private final boolean moving;
    private AdmissionState state;

    TurnstileAdmitter(AdmissionState state, boolean moving) {
        this.state = state;
        this.moving = moving;
    }

    static TurnstileAdmitter empty(Topology topology, boolean moving) {
        return new TurnstileAdmitter(AdmissionState.empty(topology), moving);
    }

    @Override
    public boolean admit(FlowRequest request) {
        return admitOn(state, request)
                || (moving
                        && state.makeRoomFor(request)
                                .map(room -> admitOn(room.state().freeDrained().state(), request))
                                .orElse(false));
    }

    AdmissionState state() {
        return state;
    }

    private boolean admitOn(AdmissionState before, FlowRequest request) {
        Outcome outcome = before.admit(request);
        state = outcome.change().state();
        return outcome.decision().admitted();
    }
}
