package org.turnstile.app.cluster;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.turnstile.app.api.Verdict;
import org.turnstile.core.contract.Reason;

/** The latest verdicts, in memory. An answer that changed nothing stands once however often it is repeated. */
final class DecisionLog {
    static final int CAPACITY = 1000;

    /** Oldest first. */
    private final Map<Object, Verdict> entries = new LinkedHashMap<>();

    synchronized void add(List<Verdict> verdicts) {
        for (Verdict verdict : verdicts) {
            boolean idle = verdict.kind() == Verdict.Kind.REFUSED || verdict.kind() == Verdict.Kind.UNCHANGED;
            Object key = idle
                    ? List.of(
                            verdict.decision().request(),
                            verdict.requester(),
                            verdict.decision().reason().map(Reason::code))
                    : new Object();
            Verdict earlier = entries.remove(key);
            entries.put(key, earlier == null ? verdict : verdict.withCount(earlier.count() + 1));
            if (entries.size() > CAPACITY) {
                entries.remove(entries.keySet().iterator().next());
            }
        }
    }

    /** Newest first. */
    synchronized List<Verdict> latest(int limit) {
        List<Verdict> latest = new ArrayList<>(entries.values());
        Collections.reverse(latest);
        return List.copyOf(latest.subList(0, Math.max(0, Math.min(limit, latest.size()))));
    }
}
