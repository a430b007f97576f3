package org.turnstile.core.admission;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.turnstile.core.contract.Decision;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.InvalidRequestException;
import org.turnstile.core.contract.Reason;
import org.turnstile.core.ledger.NetworkExport;
import org.turnstile.core.network.Network;
import org.turnstile.core.routing.PermittedTurns;
import org.turnstile.core.topology.Topology;

/**
 * A topology and the flows admitted on it: the one admission engine behind every door.
 *
 * <p>A state is immutable and safe to share. Each operation returns the next state, which shares with this one all that
 * did not change. So a what-if is an admission whose state is dropped, a batch is all or nothing by keeping only its last
 * state, and readers never wait for a decision.
 */
public final class AdmissionState {
    private final Books books;

    AdmissionState(Books books) {
        this.books = books;
    }

    public static AdmissionState empty(Topology topology) {
        Fabric fabric = new Fabric(topology);
        return new AdmissionState(new Books(fabric, fabric.preferredSearch(), 1));
    }

    /** Brings stored reservations, draining ones too, onto a topology, and moves or drops those that no longer hold. */
    public static Recovery restore(Topology topology, Collection<Reservation> stored) {
        return new Restoration(new Fabric(topology), stored, 1).run();
    }

    /** As {@link #restore}, for this state's reservations. */
    public Recovery withTopology(Topology topology) {
        if (topology.equals(topology())) {
            return Recovery.of(unchanged(), List.of(), List.of());
        }
        return new Restoration(new Fabric(topology), reservations(books.entries()), books.nextSerial()).run();
    }

    /**
     * Admits a flow if its deadline and all earlier ones hold with it, and no buffer can overflow.
     *
     * @throws InvalidRequestException if the id is in use, or the endpoints are unknown or at one port
     */
    public Outcome admit(FlowRequest request) {
        if (books.active().containsKey(request.id())) {
            throw new InvalidRequestException("id", "a flow \"" + request.id() + "\" is already admitted");
        }
        return outcome(place(request));
    }

    /** Changes the flow of the request's id. The old reservation turns to draining, or on refusal stays in force. */
    public Outcome replace(FlowRequest request) {
        active(request.id());
        return outcome(place(request));
    }

    /** Adds to a refusal by this state the nearest requests that pass. It costs some tens of decisions. */
    public Decision explain(Decision decision) {
        Optional<Reason> curable = decision.reason()
                .filter(reason -> reason.code() != Reason.Code.NO_ROUTE && reason.code() != Reason.Code.CONFLICT);
        return curable.flatMap(reason -> new Suggestions(
                                decision.request(), variant -> place(variant).decision())
                        .find(decision)
                        .map(reason::suggesting))
                .map(reason -> Decision.refusal(decision.request(), reason, decision.bound(), decision.path()))
                .orElse(decision);
    }

    /** Moves an earlier flow, within its guarantee, so that a refused request passes once the old route is freed. */
    public Optional<Change> makeRoomFor(FlowRequest request) {
        return books.active().containsKey(request.id())
                ? Optional.empty()
                : new RoomMaker(books, request).move().map(move -> outcome(move).change());
    }

    /** Releases a flow. Its reservation turns to draining, and counts in full until it is freed. */
    public Change retire(String id) {
        Entry entry = active(id);
        Entry leaving = entry.draining();
        Books after = books.relabelling(entry, leaving);
        return Change.of(new AdmissionState(after), List.of(leaving.reservation()), List.of());
    }

    /** Gives back a draining reservation's share. Call it once its rules are gone and {@link #drainTime} has passed. */
    public Change free(long serial) {
        Entry entry = books.find(serial);
        if (entry != null && !entry.reservation().draining()) {
            throw new IllegalArgumentException("reservation " + serial + " is in force; retire its flow first");
        }
        return freeing(entry == null ? List.of() : List.of(entry));
    }

    /** Frees every draining reservation, as if its time had passed. */
    public Change freeDrained() {
        return freeing(books.draining());
    }

    /**
     * How long after its meter has passed its last packet a reservation can still be felt; see {@link Draining}. Later
     * admissions can lengthen that, so ask again when the time is over.
     */
    public double drainTime(long serial) {
        Entry entry = books.find(serial);
        return entry == null ? 0 : Draining.time(books, entry);
    }

    /** Repeats a change that was decided elsewhere, without deciding it again. */
    public AdmissionState apply(Collection<Reservation> put, Collection<Long> removed) {
        Map<Long, Entry> leaving = new LinkedHashMap<>();
        List<Long> serials = new ArrayList<>(removed);
        put.forEach(reservation -> serials.add(reservation.serial()));
        serials.forEach(serial -> leaving.computeIfAbsent(serial, books::find));
        List<Entry> coming = put.stream().map(books.fabric()::entry).collect(Collectors.toList());
        return new AdmissionState(books.forcing(new ArrayList<>(leaving.values()), coming));
    }

    public Optional<FlowStatus> flow(String id) {
        return Optional.ofNullable(books.active().get(id)).map(entry -> new FlowStatus(books, entry));
    }

    /** The flows in force, by id. */
    public Iterable<FlowStatus> flows() {
        return () -> books.active().values().stream()
                .map(entry -> new FlowStatus(books, entry))
                .iterator();
    }

    /** The number of flows in force. */
    public int size() {
        return books.active().size();
    }

    /** By serial. */
    public List<Reservation> draining() {
        return reservations(books.draining());
    }

    /** In the topology's order. */
    public List<PortStatus> ports() {
        return IntStream.range(0, books.ledger().portCount())
                .mapToObj(port -> new PortStatus(books.ledger(), port))
                .collect(Collectors.toUnmodifiableList());
    }

    public PermittedTurns turns() {
        return books.search().turns();
    }

    public Topology topology() {
        return books.fabric().topology();
    }

    /** The queues in use and their flows as a server graph; see {@link NetworkExport}. */
    public Network toNetwork() {
        NetworkExport export = new NetworkExport(books.ledger());
        for (Entry entry : books.entries()) {
            if (entry.route().length() > 0) {
                String name =
                        entry.reservation().draining() ? entry.id() + " (draining " + entry.serial() + ")" : entry.id();
                export.add(name, entry.route(), entry.demand());
            }
        }
        return export.build();
    }

    private Result place(FlowRequest request) {
        Entry present = books.active().get(request.id());
        return present == null
                ? Placement.of(books, request)
                : new Placement(books, request, present, present.reservation().seniority()).find(Placement.Effort.FULL);
    }

    private Entry active(String id) {
        Entry entry = books.active().get(id);
        if (entry == null) {
            throw new InvalidRequestException("id", "no flow \"" + id + "\" is admitted");
        }
        return entry;
    }

    private Outcome outcome(Result result) {
        return Outcome.of(
                result.decision(),
                result.books()
                        .map(after -> Change.of(new AdmissionState(after), reservations(result.written()), List.of()))
                        .orElseGet(this::unchanged));
    }

    private Change freeing(List<Entry> entries) {
        return Change.of(
                entries.isEmpty() ? this : new AdmissionState(books.forcing(entries, List.of())),
                List.of(),
                entries.stream().map(Entry::serial).collect(Collectors.toList()));
    }

    private Change unchanged() {
        return Change.of(this, List.of(), List.of());
    }

    private static List<Reservation> reservations(Collection<Entry> entries) {
        List<Reservation> reservations = new ArrayList<>(entries.size());
        entries.forEach(entry -> reservations.add(entry.reservation()));
        return reservations;
    }
}
