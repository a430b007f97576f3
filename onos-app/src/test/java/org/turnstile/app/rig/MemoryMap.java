package org.turnstile.app.rig;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.StorageException;
import org.onosproject.store.service.Versioned;
import org.turnstile.app.store.Journal;

/** A consistent map that can stop taking writes, as if its writer had been killed. */
public final class MemoryMap {
    private final Map<String, String> values = new TreeMap<>();
    private int writesLeft = Integer.MAX_VALUE;

    @SuppressWarnings("unchecked") // The proxy is as generic as this class's methods.
    public Journal journal() {
        return new Journal(Stubs.of(ConsistentMap.class, this), Runnable::run);
    }

    public synchronized void failAfter(int writes) {
        writesLeft = writes;
    }

    public synchronized Map<String, String> contents() {
        return new TreeMap<>(values);
    }

    public synchronized Versioned<String> get(Object key) {
        return values.containsKey(key) ? new Versioned<>(values.get(key), 1) : null;
    }

    public synchronized Versioned<String> put(Object key, Object value) {
        Versioned<String> old = write(key);
        values.put((String) key, (String) value);
        return old;
    }

    public synchronized Versioned<String> putIfAbsent(Object key, Object value) {
        return values.containsKey(key) ? get(key) : put(key, value);
    }

    public synchronized boolean replace(Object key, Object expected, Object value) {
        return expected.equals(values.get(key)) && put(key, value) != null;
    }

    public synchronized Versioned<String> remove(Object key) {
        Versioned<String> old = write(key);
        values.remove(key);
        return old;
    }

    public Set<String> keySet() {
        return contents().keySet();
    }

    private Versioned<String> write(Object key) {
        if (writesLeft == 0) {
            throw new StorageException.Timeout();
        }
        writesLeft--;
        return get(key);
    }
}
