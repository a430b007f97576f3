package org.turnstile.simulator.servers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** One run of a feed-forward network, station after station, and the worst that it saw. */
public final class Simulation {
    /**
     * A flow's packets as they enter the network.
     *
     * @param paths rising station numbers; several paths from one first station make a multicast tree
     */
    public record Flow(List<List<Integer>> paths, List<Packet> offered, Shaper contract) {}

    private final List<Flow> flows;
    private final List<List<Packet>> sent = new ArrayList<>();
    private final List<List<Packet>> arrivals = new ArrayList<>();
    private final List<List<Packet>> departures = new ArrayList<>();

    /** Runs the network. The packets of the flow at index i must carry the flow number i. */
    public Simulation(List<Station> stations, List<Flow> flows, long seed) {
        this.flows = List.copyOf(flows);
        RandomGenerator random = new SplittableRandom(seed);
        stations.forEach(station -> arrivals.add(new ArrayList<>()));
        for (Flow flow : flows) {
            List<Packet> packets = flow.contract().forward(flow.offered(), random).stream()
                    .map(packet -> new Packet(packet.flow(), packet.size(), packet.time(), packet.time()))
                    .toList();
            sent.add(packets);
            arrivals.get(flow.paths().get(0).get(0)).addAll(packets);
        }
        for (int station = 0; station < stations.size(); station++) {
            arrivals.get(station).sort(Comparator.comparingDouble(Packet::time));
            departures.add(stations.get(station).forward(arrivals.get(station), random));
            List<List<Integer>> next = successors(station);
            for (Packet packet : departures.get(station)) {
                next.get(packet.flow()).forEach(to -> arrivals.get(to).add(packet));
            }
        }
    }

    /** The longest that a packet of the flow took to the end of any of its paths. */
    public double delay(int flow) {
        return flows.get(flow).paths().stream()
                .flatMap(path -> delivered(flow, path).stream())
                .mapToDouble(packet -> packet.time() - packet.sent())
                .max()
                .orElse(0);
    }

    /** The most that was ever on its way along one path of the flow. */
    public double flowBacklog(int flow) {
        return flows.get(flow).paths().stream()
                .mapToDouble(path -> backlog(sent.get(flow), delivered(flow, path)))
                .max()
                .orElseThrow();
    }

    /** The most that the station ever held. A packet counts whole until its last bit has left. */
    public double stationBacklog(int station) {
        return backlog(arrivals.get(station), departures.get(station));
    }

    /** The least burst with which a bucket of this rate would pass the flow at the end of one of its paths. */
    public double outputBurst(int flow, int path, double rate) {
        double missing = 0;
        double most = 0;
        double before = -Double.MAX_VALUE;
        for (Packet packet : delivered(flow, flows.get(flow).paths().get(path))) {
            missing = Math.max(0, missing - rate * (packet.time() - before)) + packet.size();
            most = Math.max(most, missing);
            before = packet.time();
        }
        return most;
    }

    private List<Packet> delivered(int flow, List<Integer> path) {
        return departures.get(path.get(path.size() - 1)).stream()
                .filter(packet -> packet.flow() == flow)
                .toList();
    }

    private List<List<Integer>> successors(int station) {
        List<List<Integer>> byFlow = new ArrayList<>();
        for (Flow flow : flows) {
            List<Integer> next = new ArrayList<>();
            for (List<Integer> path : flow.paths()) {
                int following = path.indexOf(station) + 1;
                if (following > 0 && following < path.size() && !next.contains(path.get(following))) {
                    if (path.get(following) <= station) {
                        throw new IllegalArgumentException("station numbers must rise along " + path);
                    }
                    next.add(path.get(following));
                }
            }
            byFlow.add(next);
        }
        return byFlow;
    }

    private static double backlog(List<Packet> in, List<Packet> out) {
        double held = 0;
        double most = 0;
        int left = 0;
        for (Packet packet : in) {
            held += packet.size();
            while (left < out.size() && out.get(left).time() <= packet.time()) {
                held -= out.get(left++).size();
            }
            most = Math.max(most, held);
        }
        return most;
    }
}
