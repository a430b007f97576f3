package org.turnstile.adapter.onos;

import org.onosproject.core.ApplicationId;
import org.onosproject.net.config.Config;
import org.onosproject.net.config.ConfigFactory;
import org.onosproject.net.config.basics.SubjectFactories;
import org.turnstile.adapter.config.PortRules;
import org.turnstile.adapter.json.JsonField;

/** The network config {@code apps/org.turnstile/ports}. ONOS refuses an invalid one, with the field and the cause. */
public final class PortsConfig extends Config<ApplicationId> {
    /** What the app registers with ONOS's config registry. */
    public static ConfigFactory<ApplicationId, PortsConfig> factory() {
        return new ConfigFactory<>(SubjectFactories.APP_SUBJECT_FACTORY, PortsConfig.class, PortRules.KEY) {
            @Override
            public PortsConfig createConfig() {
                return new PortsConfig();
            }
        };
    }

    /** Throws rather than answer no, since ONOS passes an exception's message on to the operator. */
    @Override
    public boolean isValid() {
        rules();
        return true;
    }

    PortRules rules() {
        return PortRules.read(JsonField.of(node));
    }
}
