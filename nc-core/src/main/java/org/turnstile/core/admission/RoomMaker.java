package org.turnstile.core.admission;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.turnstile.core.admission.Placement.Effort;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.Hop;
import org.turnstile.core.contract.Reason;
import org.turnstile.core.ledger.Bundle;
import org.turnstile.core.ledger.Demand;
import org.turnstile.core.ledger.Route;

/**
 * Moves an earlier flow so that a refused request passes. The move is an admission of its own, made while the flow's old
 * route still counts in full, so no flow is ever outside its guarantee; the request can follow once that has drained.
 */
final class RoomMaker {
    private static final int CANDIDATES_PER_PORT = 3;

    private final Books books;
    private final FlowRequest request;

    RoomMaker(Books books, FlowRequest request) {
        this.books = books;
        this.request = request;
    }

    /** The placement of the moved flow. */
    Optional<Result> move() {
        return onPaper(books, request).decision().reason().stream()
                .flatMap(reason -> candidates(reason).stream())
                .map(this::moveAside)
                .flatMap(Optional::stream)
                .findFirst();
    }

    private static Result onPaper(Books books, FlowRequest request) {
        return new Placement(books, request, null, books.nextSerial()).find(Effort.QUICK);
    }

    /** Gives the request the flow's place on paper, sees where the flow would go then, and proves each real step. */
    private Optional<Result> moveAside(Entry flow) {
        FlowRequest moving = flow.reservation().request();
        return onPaper(books.sketchWithout(flow), request)
                .books()
                .map(taken -> onPaper(taken, moving))
                .filter(elsewhere -> elsewhere.decision().admitted())
                .flatMap(elsewhere -> new Placement(
                                books, moving, flow, flow.reservation().seniority())
                        .at(elsewhere.written().get(0).route()))
                .filter(move -> {
                    Books moved = move.books().orElseThrow();
                    Books drained = moved.forcing(List.of(moved.entry(flow.serial())), List.of());
                    return Placement.of(drained, request).decision().admitted();
                });
    }

    /**
     * The flow that would be harmed, and the largest flows at two ports: the one that binds, and the fullest one on the
     * route that the request would take in an empty network, which the search may have had to avoid altogether.
     */
    private Set<Entry> candidates(Reason reason) {
        Set<Entry> candidates = new LinkedHashSet<>();
        reason.flow().map(id -> books.active().get(id)).ifPresent(candidates::add);
        reason.port().map(books.fabric()::number).ifPresent(port -> candidates.addAll(largestAt(port)));
        onPaper(new Books(books.fabric(), books.search(), books.nextSerial()), request).decision().path().stream()
                .map(Hop::port)
                .map(books.fabric()::number)
                .max(Comparator.comparingDouble(
                        port -> books.ledger().load(port).load()
                                / books.ledger().model(port).serviceRate()))
                .ifPresent(port -> candidates.addAll(largestAt(port)));
        return candidates;
    }

    private List<Entry> largestAt(int port) {
        Comparator<Entry> bySize = Comparator.comparingDouble(entry -> size(entry, port));
        List<Entry> largest = new ArrayList<>();
        for (Bundle bundle : books.ledger().load(port).bundles()) {
            // The flows of a bundle would all go the same way, so its largest speaks for it.
            bundle.members().stream()
                    .map(member -> books.entry(member.serial()))
                    .filter(entry -> !entry.reservation().draining())
                    .max(bySize)
                    .ifPresent(largest::add);
        }
        return largest.stream()
                .sorted(bySize.reversed())
                .limit(CANDIDATES_PER_PORT)
                .collect(Collectors.toList());
    }

    /** What a flow brings to a port within the time that it may wait there. */
    private double size(Entry entry, int port) {
        Route route = entry.route();
        Demand demand = entry.demand();
        return demand.sustained().burst()
                + demand.meanRate() * books.ledger().jitterBefore(route, route.hopAt(port) + 1);
    }
}
