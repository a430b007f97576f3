package org.turnstile.app.api;

import com.google.auto.value.AutoValue;
import org.turnstile.core.contract.FlowRequest;

/** A request, the packets that it is about, and who asked. */
@AutoValue
public abstract class FlowSpec {
    FlowSpec() {}

    public static FlowSpec of(FlowRequest request, Match match, String requester) {
        return new AutoValue_FlowSpec(request, match, requester);
    }

    public abstract FlowRequest request();

    /** As asked. The service narrows it to the addresses of the two hosts: see {@link Flow#selector()}. */
    public abstract Match match();

    /** Free text for the operator, such as {@code rest}, {@code cli} or an app's name. */
    public abstract String requester();

    public final String id() {
        return request().id();
    }

    /** Whether the two ask for the same thing, whoever asked. */
    public final boolean sameContractAs(FlowSpec other) {
        return request().equals(other.request()) && match().equals(other.match());
    }
}
