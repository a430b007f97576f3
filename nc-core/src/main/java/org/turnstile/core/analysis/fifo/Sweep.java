package org.turnstile.core.analysis.fifo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.turnstile.core.analysis.Budget;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Visit;

/**
 * Solves the programs of a whole network, server by server downstream, so that each knows the results before it.
 *
 * <p>Besides the flows' own stretches it solves what any way of cutting the network into trees would: the delay of
 * every piece between forks, and the burst of every flow behind a fork. The work is fixed and shared out evenly, so
 * neither the order of flows nor that of servers matters.
 */
final class Sweep implements ObjIntConsumer<FifoHops> {
    /** The most work for the flows' own programs, and as much again for the others: a few seconds. */
    static final long WORK = 100_000_000;

    /** With more paths than this, none would get the work for more than a server or two. */
    private static final int MAX_PATHS = 20_000;

    /** With more pieces and bursts than this, their programs would be too small to beat the closed forms. */
    private static final int MAX_PIECES = 3000;

    private final Map<Integer, Set<List<Integer>>> paths = new HashMap<>();
    private final Map<Integer, Set<List<Integer>>> pieces = new HashMap<>();
    private final Map<Integer, Set<Visit>> forked = new HashMap<>();
    private final long pathAllowance;
    private final long pieceAllowance;

    /** Plans the work from the bounds that need no program. */
    Sweep(FifoHops plain) {
        Network network = plain.network();
        int piecesFound = 0;
        for (int flow = 0; flow < network.flows().size(); flow++) {
            for (List<Visit> route : network.routes(flow)) {
                for (List<Integer> stretch : Stretches.of(plain, route)) {
                    piecesFound += add(paths, stretch) && piecesFound <= MAX_PIECES ? addPieces(plain, stretch) : 0;
                }
                for (Visit visit : route.subList(0, route.size() - 1)) {
                    if (plain.forks(visit.server()) && plain.isBoundedFifo(visit.server())) {
                        forked.computeIfAbsent(visit.server(), key -> new LinkedHashSet<>())
                                .add(visit);
                    }
                }
            }
        }
        pieces.forEach((server, ending) -> ending.removeAll(at(paths, server)));
        pathAllowance = allowance(plain, server -> at(paths, server).size());
        pieceAllowance =
                piecesFound + forked.values().stream().mapToInt(Set::size).sum() > MAX_PIECES
                        ? 0
                        : allowance(
                                plain,
                                server -> at(pieces, server).size()
                                        + at(forked, server).size());
    }

    @Override
    public void accept(FifoHops hops, int server) {
        List<List<Integer>> stretches = new ArrayList<>(at(paths, server));
        stretches.addAll(at(pieces, server));
        // Programs of one length must not see each other's results, or their order would count.
        for (int length :
                stretches.stream().mapToInt(List::size).distinct().sorted().toArray()) {
            Map<List<Integer>, Double> found = new HashMap<>();
            for (List<Integer> stretch : stretches) {
                if (stretch.size() == length) {
                    long allowance = at(paths, server).contains(stretch) ? pathAllowance : pieceAllowance;
                    found.put(stretch, Stretches.delay(hops, stretch, allowance, Budget.unlimited()));
                }
            }
            found.forEach(hops::tightenDelay);
        }
        for (Visit visit : at(forked, server)) {
            Tree.within(pieceAllowance, hops, List.of(server), visit)
                    .ifPresent(tree -> hops.tightenLeaving(visit, TreeProgram.output(hops, tree, visit)));
        }
    }

    private int addPieces(FifoHops plain, List<Integer> stretch) {
        int added = 0;
        for (int from = 0; from < stretch.size(); from++) {
            boolean begins = from == 0 || plain.forks(stretch.get(from - 1));
            for (int last = from; last < stretch.size(); last++) {
                boolean ends = last + 1 == stretch.size() || plain.forks(stretch.get(last));
                added += (last == from || (begins && ends)) && add(pieces, stretch.subList(from, last + 1)) ? 1 : 0;
            }
        }
        return added;
    }

    /** The most that one program may cost if all that need less get what they need, and the sum stays within WORK. */
    private static long allowance(FifoHops plain, IntUnaryOperator programsAt) {
        int[] roots = IntStream.range(0, plain.network().servers().size())
                .filter(server -> programsAt.applyAsInt(server) > 0)
                .toArray();
        long programs = IntStream.of(roots).map(programsAt).sum();
        if (programs > MAX_PATHS) {
            return 0;
        }
        Map<Integer, Long> needs = new HashMap<>();
        // Sizing a tree takes work too, and no program may take all.
        long limit = Math.min(WORK / 2, 5 * WORK / Math.max(1, roots.length));
        IntStream.of(roots).forEach(server -> needs.put(server, Tree.wholeCost(limit, plain, server)));
        List<Map.Entry<Integer, Long>> cheapestFirst = new ArrayList<>(needs.entrySet());
        cheapestFirst.sort(Comparator.comparing(Map.Entry::getValue));
        long left = WORK;
        for (Map.Entry<Integer, Long> need : cheapestFirst) {
            if (need.getValue() * programs > left) {
                return left / programs;
            }
            left -= need.getValue() * programsAt.applyAsInt(need.getKey());
            programs -= programsAt.applyAsInt(need.getKey());
        }
        return limit;
    }

    private static boolean add(Map<Integer, Set<List<Integer>>> byLastServer, List<Integer> stretch) {
        return byLastServer
                .computeIfAbsent(stretch.get(stretch.size() - 1), key -> new LinkedHashSet<>())
                .add(stretch);
    }

    private static <T> Set<T> at(Map<Integer, Set<T>> byServer, int server) {
        return byServer.getOrDefault(server, Set.of());
    }
}
