package org.turnstile.core.admission;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.contract.Bound;
import org.turnstile.core.contract.Bucket;
import org.turnstile.core.contract.Decision;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.InvalidRequestException;
import org.turnstile.core.contract.Reason;
import org.turnstile.core.ledger.Demand;
import org.turnstile.core.ledger.Route;
import org.turnstile.core.topology.PortSettings;

/**
 * The search for one request's place. It audits routes and queues in the order of their prices, each failure raising the
 * prices that led to it; then the same queue at every hop; and last it spends the costlier analyses on the trials that
 * came nearest. Every step is counted, so equal input gives an equal result.
 */
final class Placement {
    /** How hard to search. */
    enum Effort {
        FULL(8),
        /** For the many placements on paper that making room needs: a few routes, and only the cheap analysis. */
        QUICK(2);

        private final int pricedTrials;

        Effort(int pricedTrials) {
            this.pricedTrials = pricedTrials;
        }
    }

    private static final int ESCALATED_TRIALS = 2;
    /** A refusal reports the obstacle that comes first here, as the one that the request got furthest before meeting. */
    private static final List<Reason.Code> NEAREST_FIRST =
            List.of(Reason.Code.HARMS_OTHER_FLOW, Reason.Code.DEADLINE, Reason.Code.BUFFER, Reason.Code.CAPACITY);

    private final Books books;
    private final FlowRequest request;
    private final @Nullable Entry predecessor;
    private final long seniority;
    private final int ingress;
    private final int egress;
    private final Demand demand;
    private final Blame blame = new Blame();
    private final QueueChoice queues;
    private final Budget statisticalBudget = Budget.of(StatisticalCheck.EFFORT);
    private final Map<Route, Audit> failures = new LinkedHashMap<>();

    /** The predecessor is the flow's present entry, if it has one. It turns to draining if the request is placed. */
    Placement(Books books, FlowRequest request, @Nullable Entry predecessor, long seniority) {
        this.books = books;
        this.request = request;
        this.predecessor = predecessor;
        this.seniority = seniority;
        ingress = books.fabric().resolve("source", request.source());
        egress = books.fabric().resolve("destination", request.destination());
        if (ingress == egress) {
            throw new InvalidRequestException("destination", "is at the same port as the source");
        }
        List<Bucket> meter =
                Metering.meter(request.traffic(), books.fabric().port(ingress).meterBands());
        demand = Demand.of(books.nextSerial(), request, meter, request.deadline());
        queues = new QueueChoice(books.ledger(), demand, blame);
    }

    /** Places a flow that has no entry. */
    static Result of(Books books, FlowRequest request) {
        return new Placement(books, request, null, books.nextSerial()).find(Effort.FULL);
    }

    Result find(Effort effort) {
        Obstructions obstructions = new Obstructions(books, demand, ingress, egress);
        Optional<int[]> home = books.search().home(ingress, egress);
        if (home.isEmpty()) {
            return refusal(obstructions.noRoute());
        }
        Optional<Reason> barred = obstructions.atIngress(predecessor);
        if (barred.isPresent()) {
            return refusal(barred.get());
        }
        Audit passed = inPlace();
        if (passed == null) {
            passed = byPrice(home.get(), effort);
        }
        if (passed == null && failures.isEmpty()) {
            return refusal(obstructions.noRoom(home.get()));
        }
        if (passed == null && effort == Effort.FULL) {
            passed = inEqualQueues();
        }
        if (passed == null && effort == Effort.FULL) {
            passed = byEscalation();
        }
        return passed == null ? nearestRefusal() : admission(passed);
    }

    /** Places the request on one route, if it passes there on the ledger's own bounds. */
    Optional<Result> at(Route route) {
        return Optional.ofNullable(audit(route)).map(this::admission);
    }

    /** A changed flow stays in its queues if it can: only there does it not count twice while the old contract drains. */
    private @Nullable Audit inPlace() {
        if (predecessor == null
                || !predecessor.arrives()
                || predecessor.demand().isStatistical() != demand.isStatistical()) {
            return null;
        }
        Route route = predecessor.route();
        return route.ingress() == ingress && route.port(route.length() - 1) == egress ? audit(route) : null;
    }

    private @Nullable Audit byPrice(int[] home, Effort effort) {
        RouteChoice routes = new RouteChoice(books, demand, blame, home);
        for (int round = 0; round < effort.pricedTrials; round++) {
            Optional<int[]> ports = routes.cheapest(ingress);
            if (ports.isEmpty()) {
                return null;
            }
            Route route = queues.cheapest(ingress, ports.get());
            Audit passed = audit(route);
            if (passed != null) {
                return passed;
            }
            Audit failed = Objects.requireNonNull(failures.get(route));
            blame.learn(failed.trial(), failed.obstacle());
        }
        return null;
    }

    private @Nullable Audit inEqualQueues() {
        int[] ports = nearest().trial().candidate().route().ports();
        for (int priority = 0; priority < PortSettings.MAX_QUEUES; priority++) {
            Audit passed = audit(queues.level(ingress, ports, priority));
            if (passed != null) {
                return passed;
            }
        }
        return null;
    }

    private @Nullable Audit byEscalation() {
        List<Audit> hopeful = new ArrayList<>(failures.values());
        hopeful.removeIf(audit -> audit.escalationsNeeded() == 0);
        hopeful.sort(Comparator.comparingInt(Audit::escalationsNeeded)
                .thenComparingDouble(audit -> audit.obstacle().excess()));
        Budget budget = Budget.of(Escalation.EFFORT);
        return hopeful.stream()
                .limit(ESCALATED_TRIALS)
                .filter(audit -> audit.escalate(budget, statisticalBudget))
                .findFirst()
                .orElse(null);
    }

    /** Returns the audit of a route if it passes, and otherwise files it among the failures. */
    private @Nullable Audit audit(Route route) {
        if (failures.containsKey(route)) {
            return null;
        }
        Entry entry = Entry.of(
                Reservation.builder()
                        .serial(demand.serial())
                        .seniority(seniority)
                        .request(request)
                        .ingress(books.fabric().port(ingress).id())
                        .meter(demand.buckets())
                        .path(books.fabric().path(route))
                        .build(),
                route);
        Trial trial;
        if (predecessor == null) {
            trial = books.trying(List.of(), List.of(entry));
        } else {
            Entry old = predecessor.route().equals(route) ? predecessor.handingOverTo(demand) : predecessor.draining();
            trial = books.trying(List.of(predecessor), List.of(old, entry));
        }
        Audit audit = new Audit(trial);
        if (audit.screen(statisticalBudget)) {
            return audit;
        }
        failures.put(route, audit);
        return null;
    }

    private Audit nearest() {
        return failures.values().stream()
                .min(Comparator.comparingInt((Audit audit) ->
                                NEAREST_FIRST.indexOf(audit.obstacle().code()))
                        .thenComparing(Audit::hasFurtherObstacles)
                        .thenComparingDouble(audit -> audit.obstacle().excess()))
                .orElseThrow();
    }

    private Result admission(Audit passed) {
        Books after = books.keeping(passed.trial(), passed.proofs());
        Entry entry = passed.trial().candidate();
        return Result.placed(
                Decision.admission(
                        request, after.bound(entry), entry.reservation().path()),
                after,
                passed.trial().added());
    }

    private Result refusal(Reason reason) {
        return Result.refused(Decision.refusal(request, reason));
    }

    private Result nearestRefusal() {
        Audit nearest = nearest();
        Obstacle obstacle = nearest.obstacle();
        Trial trial = nearest.trial();
        Bound bound = obstacle.code() == Reason.Code.DEADLINE
                ? ((Obstacle.Late) obstacle).bound
                : nearest.proofs()
                        .getOrDefault(
                                demand.serial(),
                                Audit.totalFlowBound(
                                        trial.ledger(),
                                        trial.ledger().bundle(trial.candidate().route())));
        // A bound assumes that nothing is lost, so a trial that overflows a buffer has none.
        boolean bounded = obstacle instanceof Obstacle.Late && Double.isFinite(bound.delay());
        return Result.refused(Decision.refusal(
                request,
                obstacle.reason(),
                bounded ? Optional.of(bound) : Optional.empty(),
                trial.candidate().reservation().path()));
    }
}
