package org.turnstile.adapter.file;

import com.google.auto.value.AutoValue;
import java.util.List;
import java.util.Optional;
import org.turnstile.adapter.json.PortFigures;

/** A host in a file. */
@AutoValue
public abstract class HostDescription {
    HostDescription() {}

    static HostDescription of(
            String name,
            SwitchPort port,
            Optional<String> ip,
            Optional<String> mac,
            List<String> aliases,
            PortFigures figures) {
        return new AutoValue_HostDescription(name, port, ip, mac, List.copyOf(aliases), figures);
    }

    public abstract String name();

    public abstract SwitchPort port();

    public abstract Optional<String> ip();

    /** In upper case, with colons. */
    public abstract Optional<String> mac();

    /** Further names that the format gives the host. One that would be ambiguous is not used. */
    public abstract List<String> aliases();

    /** What the port that leads to the host overrides of the defaults. */
    public abstract PortFigures figures();
}
