package org.turnstile.app.settings;

import com.google.auto.value.AutoValue;
import java.util.List;
import java.util.Optional;

/** How a rule selects the queue of a priority. */
@AutoValue
public abstract class Marking {
    /** The action that a rule takes. */
    public enum Method {
        QUEUE,
        DSCP
    }

    Marking() {}

    public static Marking of(Method method, List<Integer> values, Optional<Integer> bestEffortTable) {
        return new AutoValue_Marking(method, List.copyOf(values), bestEffortTable);
    }

    public abstract Method method();

    /** The queue id or DSCP of each priority, from the highest. */
    public abstract List<Integer> values();

    /** Where unadmitted packets go on once their protected DSCP is cleared; without it they are dropped. */
    public abstract Optional<Integer> bestEffortTable();

    public final boolean usesDscp() {
        return method() == Method.DSCP;
    }
}
