package org.turnstile.sandbox.simulated;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import org.onosproject.net.DeviceId;
import org.turnstile.sandbox.network.Conditions.Fault;
import org.turnstile.sandbox.network.Conditions.Kind;
import org.turnstile.sandbox.providers.Worker;

/** Carries requests of one kind to the switches, in order. A stalled switch lets them wait; a dead one loses them. */
final class Inbox {
    private final SimulatedDevices devices;
    private final Kind kind;
    private final Worker worker;
    private final Map<SimulatedSwitch, Queue<Consumer<SimulatedSwitch>>> waiting = new HashMap<>();

    Inbox(SimulatedDevices devices, Kind kind, Worker worker) {
        this.devices = devices;
        this.kind = kind;
        this.worker = worker;
    }

    void send(DeviceId id, Consumer<SimulatedSwitch> request) {
        worker.run(() -> devices.find(id).ifPresent(target -> {
            waiting.computeIfAbsent(target, key -> new ArrayDeque<>()).add(request);
            deliver(target);
        }));
    }

    /** Delivers what waits at switches whose stall has ended. */
    void resume() {
        worker.run(() -> {
            waiting.keySet().retainAll(devices.all());
            List.copyOf(waiting.keySet()).forEach(this::deliver);
        });
    }

    boolean isStalled(SimulatedSwitch target) {
        return devices.fault(kind, target.id()) == Fault.STALL;
    }

    private void deliver(SimulatedSwitch target) {
        if (!isStalled(target)) {
            Queue<Consumer<SimulatedSwitch>> requests = waiting.remove(target);
            if (requests != null) {
                requests.forEach(request -> request.accept(target));
            }
        }
    }
}
