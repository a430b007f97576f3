package org.turnstile.app.api;

import org.onosproject.event.EventListener;

/** Hears of changes to flows, on ONOS's event thread: it must not block. */
public interface AdmissionListener extends EventListener<AdmissionEvent> {}
