package org.turnstile.app.settings;

import org.onosproject.core.ApplicationId;
import org.onosproject.net.config.Config;
import org.turnstile.adapter.json.JsonField;

/** {@link Settings} as ONOS's network config. ONOS refuses an invalid one, and reports the cause. */
public final class OperationConfig extends Config<ApplicationId> {
    public static final String KEY = "operation";

    public Settings settings() {
        return Settings.read(JsonField.of(node, KEY));
    }

    @Override
    public boolean isValid() {
        settings();
        return true;
    }
}
