package org.turnstile.adapter.file;

import com.google.auto.value.AutoValue;

/** A numbered port of a switch in a file. */
@AutoValue
public abstract class SwitchPort {
    SwitchPort() {}

    static SwitchPort of(String switchName, int number) {
        return new AutoValue_SwitchPort(switchName, number);
    }

    public abstract String switchName();

    public abstract int number();

    /** The port's id in the planner: {@code switch/number}. */
    public final String id() {
        return switchName() + "/" + number();
    }
}
