package org.turnstile.core.admission;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pcollections.PSortedMap;
import org.pcollections.PSortedSet;
import org.pcollections.TreePMap;
import org.pcollections.TreePSet;
import org.turnstile.core.contract.Bound;
import org.turnstile.core.ledger.Draft;
import org.turnstile.core.ledger.Ledger;
import org.turnstile.core.ledger.Region;
import org.turnstile.core.routing.PermittedTurns;
import org.turnstile.core.routing.RouteSearch;

/** The reservations, the load that they make and the proofs of their deadlines, kept in step. Immutable. */
final class Books {
    private final Fabric fabric;
    private final RouteSearch search;
    private final Ledger ledger;
    private final PSortedMap<Long, Entry> entries;
    private final PSortedMap<String, Entry> active;
    private final PSortedSet<Long> draining;
    /** By serial. A hard flow's entry is current only while the ledger's own bound misses its deadline. */
    private final PSortedMap<Long, Bound> proofs;
    /** For proofs that may rest on more than the flow's own ports: all the ports that they depend on. */
    private final PSortedMap<Long, BitSet> reaches;

    /** The rate of the flows in force that enter at each edge port. */
    private final PSortedMap<Integer, Long> ingressLoads;

    private final long nextSerial;

    /** Empty books. */
    Books(Fabric fabric, RouteSearch search, long nextSerial) {
        this.fabric = fabric;
        this.search = search;
        this.ledger = fabric.emptyLedger();
        this.entries = TreePMap.empty();
        this.active = TreePMap.empty();
        this.draining = TreePSet.empty();
        this.proofs = TreePMap.empty();
        this.reaches = TreePMap.empty();
        this.ingressLoads = TreePMap.empty();
        this.nextSerial = nextSerial;
    }

    private Books(Books before, RouteSearch search, Trial trial, Map<Long, Bound> newProofs) {
        PSortedMap<Long, Entry> all = before.entries;
        PSortedMap<String, Entry> byId = before.active;
        PSortedSet<Long> leaving = before.draining;
        PSortedMap<Long, Bound> proven = before.proofs;
        PSortedMap<Integer, Long> entering = before.ingressLoads;
        for (Entry gone : trial.removed()) {
            entering = before.counting(entering, gone, -1);
            all = all.minus(gone.serial());
            leaving = leaving.minus(gone.serial());
            proven = proven.minus(gone.serial());
            Entry current = byId.get(gone.id());
            byId = current != null && current.serial() == gone.serial() ? byId.minus(gone.id()) : byId;
        }
        long serial = before.nextSerial;
        for (Entry entry : trial.added()) {
            all = all.plus(entry.serial(), entry);
            entering = before.counting(entering, entry, 1);
            serial = Math.max(serial, entry.serial() + 1);
            if (entry.reservation().draining()) {
                leaving = leaving.plus(entry.serial());
            } else {
                byId = byId.plus(entry.id(), entry);
            }
        }
        this.fabric = before.fabric;
        this.search = search;
        this.ledger = trial.ledger();
        this.entries = all;
        this.active = byId;
        this.draining = leaving;
        this.proofs = proven.plusAll(newProofs);
        this.reaches = before.reachesAfter(trial, newProofs.keySet());
        this.ingressLoads = entering;
        this.nextSerial = serial;
    }

    private PSortedMap<Long, BitSet> reachesAfter(Trial trial, Set<Long> proven) {
        PSortedMap<Long, BitSet> after = reaches.minusAll(proven);
        for (Entry gone : trial.removed()) {
            after = after.minus(gone.serial());
        }
        for (long serial : proven) {
            Entry entry = trial.entry(serial);
            Optional<Region> upstream = entry.demand().isStatistical()
                    ? Optional.empty()
                    : Region.upstreamOf(trial.ledger(), entry.route());
            after = upstream.isPresent() ? after.plus(serial, upstream.get().ports()) : after;
        }
        return after;
    }

    /** The entries whose proofs depend on any of these ports, though their routes may pass none. */
    List<Entry> provenUpon(List<Integer> ports) {
        List<Entry> dependent = new ArrayList<>();
        reaches.forEach((serial, reach) -> {
            if (ports.stream().anyMatch(reach::get)) {
                dependent.add(entry(serial));
            }
        });
        return dependent;
    }

    private PSortedMap<Integer, Long> counting(PSortedMap<Integer, Long> loads, Entry entry, int sign) {
        int ingress = entry.route().ingress();
        return entry.reservation().draining() || ingress == Fabric.NO_PORT
                ? loads
                : loads.plus(
                        ingress, loads.getOrDefault(ingress, 0L) + sign * fabric.ingressRate(ingress, entry.demand()));
    }

    long ingressLoad(int ingress) {
        return ingressLoads.getOrDefault(ingress, 0L);
    }

    Fabric fabric() {
        return fabric;
    }

    RouteSearch search() {
        return search;
    }

    Ledger ledger() {
        return ledger;
    }

    long nextSerial() {
        return nextSerial;
    }

    /** By serial. */
    Collection<Entry> entries() {
        return entries.values();
    }

    /** The flows in force, by id. */
    Map<String, Entry> active() {
        return active;
    }

    @Nullable
    Entry find(long serial) {
        return entries.get(serial);
    }

    Entry entry(long serial) {
        return Objects.requireNonNull(entries.get(serial));
    }

    List<Entry> draining() {
        return draining.stream().map(this::entry).collect(Collectors.toList());
    }

    /** The load after a change whose routes follow the permitted turns. Nothing is checked yet. */
    Trial trying(List<Entry> removed, List<Entry> added) {
        return trying(removed, added, search.turns());
    }

    private Trial trying(List<Entry> removed, List<Entry> added, PermittedTurns turns) {
        Draft draft = ledger.draft(turns);
        for (Entry entry : removed) {
            if (entry.route().length() > 0) {
                draft.remove(entry.route(), entry.serial());
            }
        }
        for (Entry entry : added) {
            if (entry.route().length() > 0) {
                draft.add(entry.route(), entry.demand());
            }
        }
        Ledger after = draft.settle();
        return Trial.of(this, removed, added, after, draft.touched(), turns);
    }

    /** Keeps a trial that has passed its audit. */
    Books keeping(Trial trial, Map<Long, Bound> newProofs) {
        return new Books(this, search, trial, newProofs);
    }

    /** Puts one entry in the place of another of the same demand, which leaves every bound as it is. */
    Books relabelling(Entry old, Entry relabelled) {
        Bound proof = proofs.get(old.serial());
        return keeping(
                Trial.of(this, List.of(old), List.of(relabelled), ledger, List.of(), search.turns()),
                proof == null ? Map.of() : Map.of(old.serial(), proof));
    }

    /** These books less one entry, with the proofs left as they were, which is enough to try a request on. */
    Books sketchWithout(Entry entry) {
        return keeping(trying(List.of(entry), List.of()), Map.of());
    }

    /** Makes a change whatever comes of it; a deadline that it breaks shows as a bound above that deadline. */
    Books forcing(List<Entry> removed, List<Entry> added) {
        RouteSearch next = searchAfter(removed, added);
        List<Entry> out = new ArrayList<>(removed);
        List<Entry> in = new ArrayList<>(added);
        if (!next.equals(search)) {
            for (Entry entry : draining()) {
                if (!entry.follows(next.turns()) && !removed.contains(entry)) {
                    out.add(entry);
                    in.add(entry);
                }
            }
        }
        in.replaceAll(entry -> entry.within(next.turns()));
        Trial trial = trying(out, in, next.turns());
        Map<Long, Bound> proven = new HashMap<>(Audit.proveAll(trial));
        if (in.isEmpty()) {
            // A flow may always fall silent, so what was proven with it holds without it.
            proven.replaceAll((serial, fresh) -> {
                Bound earlier = proven(entry(serial));
                return earlier.delay() < fresh.delay() ? earlier : fresh;
            });
        }
        return new Books(this, next, trial, proven);
    }

    /** Turns are bent for routes from an earlier topology, and straightened as those routes go. */
    private RouteSearch searchAfter(List<Entry> removed, List<Entry> added) {
        PermittedTurns preferred = fabric.preferredSearch().turns();
        if (added.stream().allMatch(entry -> entry.follows(search.turns()))
                && removed.stream().allMatch(entry -> entry.follows(preferred))) {
            return search;
        }
        Map<Long, Entry> after = new TreeMap<>(entries);
        removed.forEach(entry -> after.remove(entry.serial()));
        added.forEach(entry -> after.put(entry.serial(), entry));
        return fabric.searchKeeping(after.values());
    }

    /** The bound to show. On ports that are not FIFO the ledger's bound is loose, so others are always consulted. */
    Bound bound(Entry entry) {
        Bound bound = proven(entry);
        if (entry.demand().isStatistical() && entry.arrives()) {
            return StatisticalCheck.best(this, entry, bound);
        }
        boolean unrefined = bound.method().equals(Audit.TOTAL_FLOW);
        return unrefined && entry.arrives()
                ? Escalation.sharpened(ledger, entry.route(), entry.demand(), bound)
                : bound;
    }

    /** The bound on which the flow's promise rests. */
    Bound proven(Entry entry) {
        if (!entry.arrives()) {
            return Bound.of(Double.POSITIVE_INFINITY, Audit.TOTAL_FLOW);
        }
        Bound total = Audit.totalFlowBound(ledger, ledger.bundle(entry.route()));
        if (!entry.demand().isStatistical() && total.delay() <= entry.demand().deadline()) {
            return total;
        }
        return proofs.getOrDefault(entry.serial(), total);
    }
}
