package org.turnstile.app.rest;

import java.util.Set;
import javax.ws.rs.core.Application;
import org.onlab.rest.AuthorizationFilter;
import org.turnstile.app.ui.PageResource;

/** Everything served under {@code /onos/turnstile}. It keeps ONOS's roles, and has errors of its own that name a field. */
public final class TurnstileWebApplication extends Application {
    @Override
    public Set<Class<?>> getClasses() {
        return Set.of(
                AuthorizationFilter.class,
                BodilessRequests.class,
                BrowserGuard.class,
                Throttle.class,
                ErrorMapper.class,
                FlowsResource.class,
                BatchResource.class,
                ReportsResource.class,
                PageResource.class);
    }
}
