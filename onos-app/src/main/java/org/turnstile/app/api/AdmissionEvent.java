package org.turnstile.app.api;

import org.onosproject.event.AbstractEvent;

/** A change to a flow, raised on every node. The subject is the flow after the change, or before its release. */
public final class AdmissionEvent extends AbstractEvent<AdmissionEvent.Type, Flow> {
    /** What happened. */
    public enum Type {
        ADMITTED,
        /** The contract was replaced. */
        CHANGED,
        /** The flow got another route or other queues under the same contract. */
        MOVED,
        /** The guarantee holds from now on. */
        INSTALLED,
        /** The guarantee is suspended until the flow is proven and its rules are confirmed again. */
        SUSPENDED,
        AT_RISK,
        LOST,
        FAILED,
        /** A lost or failed flow has a reservation again; {@link #INSTALLED} follows. */
        RESTORED,
        RELEASED
    }

    public AdmissionEvent(Type type, Flow flow) {
        super(type, flow);
    }
}
