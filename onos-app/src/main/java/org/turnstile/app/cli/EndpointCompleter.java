package org.turnstile.app.cli;

import java.util.stream.Stream;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.turnstile.app.view.Snapshot;

/** Completes any name of an endpoint. */
@Service
public final class EndpointCompleter extends NameCompleter {
    @Override
    Stream<String> names(Snapshot snapshot) {
        return snapshot.state().topology().endpoints().keySet().stream();
    }
}
