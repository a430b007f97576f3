package org.turnstile.core.admission;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.contract.Decision;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.InvalidRequestException;
import org.turnstile.core.contract.Reason;
import org.turnstile.core.ledger.Route;
import org.turnstile.core.routing.RouteSearch;

/**
 * Brings reservations onto a topology that may not be the one they were made for.
 *
 * <p>Flows stay where they are if everything still holds. If not, they stay as far as they fit, the most important and
 * then the oldest first. The rest, and those whose path is broken, are placed anew in the same order, without harming
 * any that stayed. Their old placements drain, and count on whatever is left of their paths.
 */
final class Restoration {
    private static final Comparator<Entry> PRECEDENCE = Comparator.comparingInt(
                    (Entry entry) -> entry.reservation().request().importance())
            .reversed()
            .thenComparingLong(entry -> entry.reservation().seniority());

    private final Fabric fabric;
    private final List<Entry> intact = new ArrayList<>();
    private final List<Entry> displaced = new ArrayList<>();
    private final List<Entry> draining = new ArrayList<>();
    private final List<Reservation> put = new ArrayList<>();
    private final List<String> moved = new ArrayList<>();
    private final List<Decision> lost = new ArrayList<>();
    private final Books empty;

    Restoration(Fabric fabric, Collection<Reservation> reservations, long nextSerial) {
        this.fabric = fabric;
        List<Entry> all = reservations.stream()
                .sorted(Comparator.comparingLong(Reservation::serial))
                .map(fabric::entry)
                .collect(Collectors.toList());
        RouteSearch search = fabric.searchKeeping(all);
        for (Entry entry : all) {
            if (entry.reservation().draining()) {
                draining.add(entry.within(search.turns()));
            } else {
                (isIntact(entry) ? intact : displaced).add(entry);
            }
        }
        long afterAll = all.isEmpty() ? 0 : all.get(all.size() - 1).serial() + 1;
        empty = new Books(fabric, search, Math.max(nextSerial, afterAll));
    }

    Recovery run() {
        List<Entry> unfit = new ArrayList<>();
        Books books = adding(empty, intact, displaced);
        displaced.sort(PRECEDENCE);
        for (Entry entry : displaced) {
            Entry leaving = entry.draining();
            draining.add(leaving);
            put.add(leaving.reservation());
        }
        // What no longer fits, such as traffic over a port that has slowed down, would leave no bound to route by.
        books = adding(books, draining, unfit);
        for (Entry entry : displaced) {
            books = placeAnew(books, entry.reservation());
        }
        // It is still on its way, though, and the flows that it meets are shown as unproven until it has drained.
        return Recovery.of(Change.of(new AdmissionState(books.forcing(List.of(), unfit)), put, List.of()), moved, lost);
    }

    private boolean isIntact(Entry entry) {
        Reservation reservation = entry.reservation();
        Route route = entry.route();
        if (route.length() < reservation.path().size()) {
            return false;
        }
        boolean inItsQueues = true;
        for (int hop = 0; hop < route.length() && entry.demand().isStatistical(); hop++) {
            inItsQueues &= route.priority(hop)
                    == fabric.emptyLedger().model(route.port(hop)).lowestPriority();
        }
        return inItsQueues
                && fabric.find(reservation.request().source()) == route.ingress()
                && fabric.find(reservation.request().destination()) == route.port(route.length() - 1)
                && fabric.port(route.ingress()).meterBands()
                        >= reservation.meter().size();
    }

    /** Adds as many entries as fit, in order of precedence, and files the others. */
    private static Books adding(Books books, List<Entry> entries, List<Entry> unfit) {
        List<Entry> ordered = new ArrayList<>(entries);
        ordered.sort(PRECEDENCE);
        return addingInOrder(books, ordered, unfit);
    }

    /** Halves the list until a part fits as a whole, so that a few misfits among many cost few audits. */
    private static Books addingInOrder(Books books, List<Entry> entries, List<Entry> unfit) {
        if (entries.isEmpty()) {
            return books;
        }
        Audit audit = new Audit(books.trying(List.of(), entries));
        if (audit.screen(Budget.unlimited()) || (audit.escalationsNeeded() > 0 && audit.escalateEach())) {
            return books.keeping(audit.trial(), audit.proofs());
        }
        if (entries.size() == 1) {
            unfit.addAll(entries);
            return books;
        }
        int half = entries.size() / 2;
        Books first = addingInOrder(books, entries.subList(0, half), unfit);
        return addingInOrder(first, entries.subList(half, entries.size()), unfit);
    }

    private Books placeAnew(Books books, Reservation old) {
        FlowRequest request = old.request();
        Result result;
        try {
            result = new Placement(books, request, null, old.seniority()).find(Placement.Effort.FULL);
        } catch (InvalidRequestException endpointGone) {
            result = Result.refused(Decision.refusal(
                    request, Reason.of(Reason.Code.NO_ROUTE, endpointGone.field() + ": " + endpointGone.problem())));
        }
        if (result.decision().admitted()) {
            moved.add(request.id());
            result.written().forEach(entry -> put.add(entry.reservation()));
        } else {
            lost.add(result.decision());
        }
        return result.books().orElse(books);
    }
}
