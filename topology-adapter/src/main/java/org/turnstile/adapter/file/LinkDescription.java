package org.turnstile.adapter.file;

import com.google.auto.value.AutoValue;
import org.turnstile.adapter.json.PortFigures;

/** A link between two switches in a file. */
@AutoValue
public abstract class LinkDescription {
    LinkDescription() {}

    static LinkDescription of(SwitchPort a, SwitchPort b, boolean oneWay, PortFigures atA, PortFigures atB) {
        return new AutoValue_LinkDescription(a, b, oneWay, atA, atB);
    }

    public abstract SwitchPort a();

    public abstract SwitchPort b();

    /** Whether packets only travel from a to b. */
    public abstract boolean oneWay();

    /** What the port at a overrides of the defaults. */
    public abstract PortFigures figuresAtA();

    public abstract PortFigures figuresAtB();
}
