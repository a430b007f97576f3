package org.turnstile.app.install;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperation;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.FlowRuleOperationsContext;
import org.onosproject.net.flow.FlowRuleService;
import org.turnstile.app.threads.Futures;
import org.turnstile.core.contract.Units;

/**
 * Writes rules to each switch in the order asked, which ONOS does not keep between calls. One batch per switch is under
 * way at a time, and what is asked meanwhile forms the next.
 *
 * <p>Rules of equal selector replace each other on a switch. So each rule has one owner, the last to add it, and nobody
 * else can remove it. Use on the given thread only; futures complete there.
 */
final class RuleWriter {
    /** An owner that is no route's label. */
    static final long NO_ROUTE = 0;

    private static final int MOST_PER_BATCH = 500;

    private final FlowRuleService service;
    private final Predicate<DeviceId> reachable;
    private final Executor thread;
    private final Supplier<Duration> timeout;
    private final Map<FlowRule, Long> owners = new HashMap<>();
    /** A switch has an entry while a batch is under way or about to be. */
    private final Map<DeviceId, Queue<Write>> waiting = new HashMap<>();

    RuleWriter(FlowRuleService service, Predicate<DeviceId> reachable, Executor thread, Supplier<Duration> timeout) {
        this.service = service;
        this.reachable = reachable;
        this.thread = thread;
        this.timeout = timeout;
    }

    CompletableFuture<Void> add(List<FlowRule> rules, long owner) {
        rules.forEach(rule -> owners.put(rule, owner));
        return enqueue(rules, FlowRuleOperation.Type.ADD);
    }

    /** Counts as done on a switch that is gone: if that returns with the rule, the audit removes it. */
    CompletableFuture<Void> remove(List<FlowRule> rules, long owner) {
        rules.forEach(rule -> owners.remove(rule, owner));
        return enqueue(rules, FlowRuleOperation.Type.REMOVE);
    }

    /** Takes over rules that an earlier leader may have written. */
    void claim(List<FlowRule> rules, long owner) {
        rules.forEach(rule -> owners.put(rule, owner));
    }

    boolean isReachable(DeviceId device) {
        return reachable.test(device);
    }

    boolean isOwned(FlowRule rule) {
        return owners.containsKey(rule);
    }

    private CompletableFuture<Void> enqueue(List<FlowRule> rules, FlowRuleOperation.Type type) {
        List<CompletableFuture<Void>> results = new ArrayList<>();
        for (FlowRule rule : rules) {
            DeviceId device = rule.deviceId();
            if (!waiting.containsKey(device)) {
                thread.execute(() -> sendNext(device));
            }
            Write write = new Write(rule, type);
            waiting.computeIfAbsent(device, key -> new ArrayDeque<>()).add(write);
            results.add(write.done);
        }
        return CompletableFuture.allOf(results.toArray(new CompletableFuture<?>[0]));
    }

    private void sendNext(DeviceId device) {
        Queue<Write> queue = waiting.get(device);
        if (queue == null || queue.isEmpty()) {
            waiting.remove(device);
            return;
        }
        // The order within a batch is undefined, so it must not hold a rule twice.
        Set<FlowRule> seen = new HashSet<>();
        List<Write> batch = new ArrayList<>();
        FlowRuleOperations.Builder operations = FlowRuleOperations.builder();
        while (!queue.isEmpty() && batch.size() < MOST_PER_BATCH && seen.add(queue.element().rule)) {
            Write write = queue.remove();
            batch.add(write);
            if (write.type == FlowRuleOperation.Type.ADD || !isOwned(write.rule)) {
                operations.operation(new FlowRuleOperation(write.rule, write.type));
            }
        }
        CompletableFuture<Set<FlowRule>> refused = new CompletableFuture<>();
        try {
            service.apply(operations.build(new Answer(refused, seen)));
        } catch (RuntimeException e) {
            refused.complete(seen);
        }
        if (!isReachable(device)) {
            refused.complete(seen);
        }
        Futures.watch(refused.orTimeout(timeout.get().toMillis(), TimeUnit.MILLISECONDS)
                .handleAsync((rules, silence) -> finish(device, batch, rules), thread));
    }

    private @Nullable Void finish(DeviceId device, List<Write> batch, @Nullable Set<FlowRule> refused) {
        boolean gone = !isReachable(device);
        for (Write write : batch) {
            if (gone ? write.type == FlowRuleOperation.Type.REMOVE : refused != null && !refused.contains(write.rule)) {
                write.done.complete(null);
            } else {
                String silence = " did not confirm a rule within "
                        + Units.time(timeout.get().toMillis() / 1e3);
                String what = gone ? " is not connected" : refused == null ? silence : " refused a rule";
                write.done.completeExceptionally(new SwitchException("switch " + device + what));
            }
        }
        sendNext(device);
        return null;
    }

    private static final class Write {
        final FlowRule rule;
        final FlowRuleOperation.Type type;
        final CompletableFuture<Void> done = new CompletableFuture<>();

        Write(FlowRule rule, FlowRuleOperation.Type type) {
            this.rule = rule;
            this.type = type;
        }
    }

    private static final class Answer implements FlowRuleOperationsContext {
        private final CompletableFuture<Set<FlowRule>> refused;
        private final Set<FlowRule> sent;

        Answer(CompletableFuture<Set<FlowRule>> refused, Set<FlowRule> sent) {
            this.refused = refused;
            this.sent = sent;
        }

        @Override
        public void onSuccess(FlowRuleOperations operations) {
            refused.complete(Set.of());
        }

        /** Unless the error names rules that were sent, it may be about any of them. */
        @Override
        public void onError(FlowRuleOperations failed) {
            Set<FlowRule> named = failed.stages().stream()
                    .flatMap(Set::stream)
                    .map(FlowRuleOperation::rule)
                    .collect(Collectors.toSet());
            refused.complete(!named.isEmpty() && sent.containsAll(named) ? named : sent);
        }
    }
}
