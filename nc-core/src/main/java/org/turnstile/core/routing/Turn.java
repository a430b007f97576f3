package org.turnstile.core.routing;

import com.google.auto.value.AutoValue;
import org.turnstile.core.topology.Port;

/** The step from one link to the next: from switch {@link #from()} through {@link #via()} to {@link #to()}. */
@AutoValue
public abstract class Turn {
    Turn() {}

    static Turn of(Port first, Port second) {
        return new AutoValue_Turn(first.id(), second.id(), first.from(), second.from(), second.to());
    }

    /** The id of the egress port on {@link #from()}. */
    public abstract String firstPort();

    /** The id of the egress port on {@link #via()}. */
    public abstract String secondPort();

    public abstract String from();

    public abstract String via();

    public abstract String to();
}
