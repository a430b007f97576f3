package org.turnstile.sandbox.providers;

import org.onosproject.net.provider.Provider;
import org.onosproject.net.provider.ProviderId;

/** ONOS finds a device's providers by the scheme of its id, which is "of" for simulated and real switches alike. */
public interface SandboxProvider extends Provider {
    @Override
    default ProviderId id() {
        return new ProviderId("of", "org.turnstile.sandbox");
    }
}
