package org.turnstile.sandbox.controls;

import java.util.List;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.turnstile.sandbox.network.Conditions;
import org.turnstile.sandbox.network.Conditions.Kind;
import org.turnstile.sandbox.network.Layout;

/** Cuts a cable silently: its ports stay up, and only the links vanish. */
@Service
@Command(scope = Control.SCOPE, name = "sandbox-link", description = "Cuts or repairs the links between two switches")
public final class LinkControl extends Control {
    @Argument(index = 0, name = "one", description = "A switch", required = true)
    String one = "";

    @Argument(index = 1, name = "other", description = "The switch at the other end", required = true)
    String other = "";

    @Argument(index = 2, name = "state", description = "up or down", required = true)
    String state = "";

    @Override
    void perform() {
        List<Layout.Link> links = layout().linksBetween(one, other);
        boolean cut = isDown(state);
        network().change(old -> {
            Conditions changed = old;
            for (Layout.Link link : links) {
                changed = changed.flag(Kind.CUT, link.from(), cut);
            }
            return changed;
        });
    }
}
