package org.turnstile.core.admission;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.ledger.Bundle;
import org.turnstile.core.ledger.Demand;
import org.turnstile.core.ledger.Route;

/**
 * Moves an earlier flow so that a refused request passes. The move is an admission of its own, made while the flow's old
 * route still counts in full, so no flow is ever outside its guarantee; the request can follow once that has drained.
 */
final class RoomMaker {
    private static final int CANDIDATES = (int) Pricing.p("victims", 6);

    private final Books books;
    private final FlowRequest request;

    RoomMaker(Books books, FlowRequest request) {
        this.books = books;
        this.request = request;
    }

    /** The placement of the moved flow. */
    Optional<Result> move() {
        Result refused = Placement.of(books, request);
        if (refused.decision().admitted()) {
            return Optional.empty();
        }
        for (Entry candidate : candidates(refused)) {
            Optional<Result> move = moveAside(candidate);
            if (move.isPresent()) {
                return move;
            }
        }
        return Optional.empty();
    }

    /** Gives the request the flow's place on paper, sees where the flow would go then, and proves each real step. */
    private Optional<Result> moveAside(Entry flow) {
        FlowRequest moving = flow.reservation().request();
        long seniority = flow.reservation().seniority();
        Books without = books.forcing(List.of(flow), List.of());
        return new Placement(without, request, null, without.nextSerial())
                .find(false)
                .books()
                .map(taken -> new Placement(taken, moving, null, seniority).find(false))
                .filter(elsewhere -> elsewhere.decision().admitted())
                .flatMap(elsewhere -> new Placement(books, moving, flow, seniority)
                        .at(elsewhere.written().get(0).route()))
                .filter(move -> {
                    Books moved = move.books().orElseThrow();
                    Books drained = moved.forcing(List.of(moved.entry(flow.serial())), List.of());
                    return Placement.of(drained, request).decision().admitted();
                });
    }

    /** The flows at the port that binds, those that would free most first; and the harmed flow itself before them. */
    private List<Entry> candidates(Result refused) {
        Set<Entry> candidates = new LinkedHashSet<>();
        refused.decision()
                .reason()
                .flatMap(reason -> reason.flow())
                .map(id -> books.active().get(id))
                .ifPresent(candidates::add);
        List<Entry> atPort = new ArrayList<>();
        int port = refused.decision()
                .reason()
                .flatMap(reason -> reason.port())
                .map(books.fabric()::number)
                .orElse(Fabric.NO_PORT);
        if (port != Fabric.NO_PORT) {
            for (Bundle bundle : books.ledger().load(port).bundles()) {
                // The flows of a bundle would all go the same way, so its largest speaks for it.
                bundle.members().stream()
                        .map(member -> books.entry(member.serial()))
                        .filter(entry -> !entry.reservation().draining())
                        .max(Comparator.comparingDouble(entry -> size(entry, port)))
                        .ifPresent(atPort::add);
            }
        }
        atPort.sort(Comparator.comparingDouble(entry -> -size(entry, port)));
        candidates.addAll(atPort);
        return new ArrayList<>(candidates).subList(0, Math.min(CANDIDATES, candidates.size()));
    }

    /** What a flow brings to a port within the time that it may wait there. */
    private double size(Entry entry, int port) {
        Route route = entry.route();
        Demand demand = entry.demand();
        int hop = route.hopAt(port);
        double wait = books.ledger().jitterBefore(route, hop + 1);
        return demand.sustained().burst() + demand.meanRate() * wait;
    }
}
