package org.turnstile.app.rest;

import java.util.Set;
import org.onlab.rest.AbstractWebApplication;

/** Everything served under {@code /onos/turnstile}. */
public final class TurnstileWebApplication extends AbstractWebApplication {
    @Override
    public Set<Class<?>> getClasses() {
        return getClasses(new Class<?>[0]);
    }
}
