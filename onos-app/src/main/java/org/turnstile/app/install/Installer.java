package org.turnstile.app.install;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterId;
import org.turnstile.app.network.NetworkView;
import org.turnstile.app.settings.Settings;
import org.turnstile.app.store.FlowRecord;
import org.turnstile.app.store.Ledger;
import org.turnstile.app.store.Route;
import org.turnstile.app.threads.Futures;
import org.turnstile.app.threads.Worker;

/**
 * Installs each flow's current route and removes its obsolete ones. A route gets its meter first, then its downstream
 * rules, and its ingress rule last, so that no packet enters it before it is whole. All state is confined to one thread.
 */
public final class Installer implements AutoCloseable {
    private static final int METER_THREADS = 4;

    private final Worker thread = new Worker("installer", 1);
    private final Worker meterPool = new Worker("meters", METER_THREADS);
    private final Switches switches;
    private final Rules rules;
    private final Progress progress;
    private final RuleWriter writer;
    private final Meters meters;
    private final Scrubber scrubber;
    private final Remover remover;
    private final Audit audit;
    /** By flow id. */
    private final Map<String, Installation> installations = new HashMap<>();

    private Ledger ledger = Ledger.empty();
    private CompletableFuture<Void> quiet = CompletableFuture.completedFuture(null);
    private Duration timeout = Settings.defaults().installTimeout();

    public Installer(Switches switches, Rules rules, Progress progress) {
        this.switches = switches;
        this.rules = rules;
        this.progress = progress;
        writer = switches.writer(thread, this::timeout);
        meters = new Meters(switches.meters, switches.app, thread, meterPool, this::timeout);
        scrubber = new Scrubber(rules, writer, progress);
        remover = new Remover(rules, writer, progress, thread, this::reportRemoved);
        audit = new Audit(switches, writer, meters, progress, thread, this::inspect);
    }

    /** Takes over what an earlier leader left on the switches for these flows. Call it once, first. */
    public void start(Ledger stored) {
        Survey survey = switches.survey();
        thread.execute(() -> {
            // The current routes claim last, since an ingress rule may be in the place of an older route's.
            stored.records().forEach(record -> record.leaving().forEach(route -> takeOver(route, survey)));
            stored.records().forEach(record -> record.current().ifPresent(route -> takeOver(route, survey)));
            // After a restart ONOS has forgotten the rules, but not the meters.
            stored.records().forEach(record -> adoptStoredMeter(record, survey));
            ledger = stored;
            audit.start();
        });
    }

    /** Follows a commit. */
    public void update(Ledger committed, Set<String> changed, NetworkView network) {
        thread.execute(() -> {
            ledger = committed;
            timeout = network.settings().installTimeout();
            scrubber.cover(network.topology());
            changed.forEach(this::follow);
        });
    }

    /** Lets no new route open for this long: packets beyond a broken link are in no account until they have arrived. */
    public void holdEntrances(Duration time) {
        thread.execute(() -> quiet = CompletableFuture.allOf(quiet, thread.pause(time)));
    }

    /** Leaves the switches as they are. */
    @Override
    public void close() {
        audit.close();
        thread.close();
        meterPool.close();
    }

    private Duration timeout() {
        return timeout;
    }

    private void takeOver(Route route, Survey survey) {
        List<FlowRule> keys = rules.keysOf(route);
        writer.claim(keys, route.label());
        survey.meterAt(keys.get(0)).ifPresent(meter -> meters.adopt(route.spec().id(), route, meter));
    }

    private void adoptStoredMeter(FlowRecord record, Survey survey) {
        record.current()
                .ifPresent(route -> record.meter()
                        .flatMap(id -> survey.confirmedMeter(
                                ConnectPoint.deviceConnectPoint(route.ingress()).deviceId(), MeterId.meterId(id)))
                        .ifPresent(meter -> meters.adopt(record.id(), route, meter)));
    }

    private void follow(String id) {
        Optional<FlowRecord> record = ledger.record(id);
        Installation running = installations.get(id);
        if (running != null
                && record.filter(
                                flow -> flow.isOn(running.route.label()) && flow.phase() != FlowRecord.Phase.RECOVERING)
                        .isEmpty()) {
            running.cancelled = true;
            installations.remove(id);
        }
        meters.retain(id, record.stream().flatMap(FlowRecord::routes).collect(Collectors.toList()));
        record.filter(flow -> flow.phase() == FlowRecord.Phase.INSTALLING && !installations.containsKey(id))
                .flatMap(FlowRecord::current)
                .ifPresent(this::install);
        remover.follow(id, record.map(FlowRecord::leaving).orElse(List.of()));
        reportRemoved(id);
    }

    private void install(Route route) {
        String id = route.spec().id();
        Installation attempt = new Installation(route);
        installations.put(id, attempt);
        Optional<String> obstacle = rules.obstacle(route);
        if (obstacle.isPresent()) {
            progress.failed(route, obstacle.get());
            return;
        }
        CompletableFuture<MeterId> meter =
                meters.acquire(id, route).thenCombine(scrubber.settled(), (own, none) -> own);
        Futures.when(
                meter.thenCompose(own -> write(attempt, own)),
                own -> progress.installed(route, own),
                error -> fail(attempt, error));
    }

    private void fail(Installation attempt, Throwable error) {
        Route route = attempt.route;
        if (attempt.cancelled) {
            return;
        }
        if (meters.dropIfInherited(route.spec().id(), route)) {
            install(route);
        } else {
            progress.failed(
                    route, error instanceof SwitchException ? String.valueOf(error.getMessage()) : error.toString());
        }
    }

    private CompletableFuture<MeterId> write(Installation attempt, MeterId meter) {
        long label = attempt.route.label();
        List<FlowRule> all = rules.of(attempt.route, meter);
        return step(attempt, () -> writer.add(all.subList(1, all.size()), label))
                .thenCompose(done -> quiet)
                .thenCompose(done -> step(attempt, () -> closeOldEntrances(attempt.route, all.get(0))))
                .thenCompose(done -> step(attempt, () -> writer.add(all.subList(0, 1), label)))
                .thenApply(done -> {
                    meters.proven(attempt.route.spec().id(), attempt.route);
                    attempt.confirmed = all;
                    attempt.confirmedAtAudit = audit.number();
                    return meter;
                });
    }

    private static CompletableFuture<Void> step(Installation attempt, Supplier<CompletableFuture<Void>> step) {
        return attempt.cancelled ? CompletableFuture.failedFuture(new CancellationException()) : step.get();
    }

    /**
     * An old route that has handed its rate over must not pass packets beside the new one. Usually the new ingress rule
     * replaces the old one; if the match has changed, the old one has to go first.
     */
    private CompletableFuture<Void> closeOldEntrances(Route route, FlowRule ingress) {
        return CompletableFuture.allOf(ledger.record(route.spec().id()).stream()
                .flatMap(record -> record.leaving().stream())
                .filter(old -> old.reservation().handedOverRate() > 0 && !Meters.shared(old, route))
                .filter(old -> !rules.keysOf(old).get(0).equals(ingress))
                .map(old -> writer.remove(rules.keysOf(old).subList(0, 1), old.label()))
                .toArray(CompletableFuture<?>[]::new));
    }

    /** Oldest first, since a route may be accounted for by its successor. */
    private void reportRemoved(String id) {
        ledger.record(id).stream()
                .flatMap(record -> record.leaving().stream())
                .takeWhile(remover::isGone)
                .forEach(progress::removed);
    }

    /** Puts back what has vanished from the switches. */
    private void inspect(Survey survey) {
        scrubber.inspect(survey);
        Collection<Installation> settled = installations.values().stream()
                .filter(done -> !done.confirmed.isEmpty() && done.confirmedAtAudit < audit.number())
                .collect(Collectors.toList());
        settled.forEach(done -> inspect(done, survey));
    }

    private void inspect(Installation done, Survey survey) {
        Route route = done.route;
        FlowRule ingress = done.confirmed.get(0);
        Optional<Meter> meter = survey.meterNamedBy(ingress);
        if (meter.isEmpty()) {
            meters.forget(route.spec().id(), route);
            putBack(route, "its meter on switch " + ingress.deviceId());
        } else if (!Meters.enforces(meter.get(), route)) {
            // A new meter would fare no better, and this one lets through what nobody has analysed.
            done.confirmed = List.of();
            progress.failed(
                    route,
                    "its meter on switch " + ingress.deviceId() + " reads back changed: "
                            + Meters.describe(meter.get()));
        } else {
            done.confirmed.stream()
                    .filter(survey::lacks)
                    .findFirst()
                    .ifPresent(rule -> putBack(route, "its rule on switch " + rule.deviceId()));
        }
    }

    private void putBack(Route route, String what) {
        progress.damaged(route, what + " was removed or changed, and is being put back");
        install(route);
    }
}
