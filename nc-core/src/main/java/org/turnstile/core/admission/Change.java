package org.turnstile.core.admission;

import com.google.auto.value.AutoValue;
import java.util.List;

/** A new state, and the writes that take a store of reservations there from the state before. */
@AutoValue
public abstract class Change {
    Change() {}

    static Change of(AdmissionState state, List<Reservation> put, List<Long> removed) {
        return new AutoValue_Change(state, List.copyOf(put), List.copyOf(removed));
    }

    public abstract AdmissionState state();

    /** Reservations that are new, or that replace the one of the same serial. */
    public abstract List<Reservation> put();

    /** The serials of reservations that are gone. */
    public abstract List<Long> removed();
}
