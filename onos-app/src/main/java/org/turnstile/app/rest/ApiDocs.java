package org.turnstile.app.rest;

import org.onosproject.rest.AbstractApiDocRegistrator;
import org.onosproject.rest.ApiDocProvider;
import org.osgi.service.component.annotations.Component;

/** Lists {@code apidoc/swagger.json} among ONOS's API docs. */
@Component(immediate = true)
public final class ApiDocs extends AbstractApiDocRegistrator {
    public ApiDocs() {
        super(provider());
    }

    static ApiDocProvider provider() {
        return new ApiDocProvider("/onos/turnstile", "Turnstile", ApiDocs.class.getClassLoader());
    }
}
