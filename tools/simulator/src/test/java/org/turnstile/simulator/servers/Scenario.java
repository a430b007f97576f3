package org.turnstile.simulator.servers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.MaximumService;
import org.turnstile.core.curve.ServiceCurve;
import org.turnstile.core.network.Flow;
import org.turnstile.core.network.Multiplexing;
import org.turnstile.core.network.Network;
import org.turnstile.core.network.Server;
import org.turnstile.simulator.servers.LazyPace.Segment;
import org.turnstile.simulator.servers.Shaper.Bucket;

/**
 * A random network, described once for the analyses and once for the simulator.
 *
 * <p>A fluid network is simulated with small packets. Its model gives up one of them in each service curve and allows one
 * on each line, so that every run is a trajectory of the model and no tolerance is needed.
 */
final class Scenario {
    /** The flow that passes the most servers and is served last. */
    static final int VICTIM = 0;

    private static final double FLUID_PACKET = 0.125;

    private record Source(List<List<Integer>> paths, List<Bucket> buckets, double packet, boolean byInlet) {}

    private final RandomGenerator random;
    private final boolean fluid;
    private final List<Source> sources = new ArrayList<>();
    private final List<DoubleFunction<Station>> stations = new ArrayList<>();
    private final Network.Builder builder;
    private final Bucket inlet;
    private final Network network;

    /** The queues are of the given kinds. */
    Scenario(long seed, List<Multiplexing> kinds, boolean fluid) {
        random = new SplittableRandom(seed);
        this.fluid = fluid;
        builder = Network.builder().storeAndForward(!fluid);
        int servers = random.nextInt(1, 7);
        boolean tandem = random.nextBoolean();
        IntStream.range(0, random.nextInt(1, 6)).forEach(flow -> sources.add(source(servers, tandem, flow == VICTIM)));
        boolean lines = random.nextBoolean();
        IntStream.range(0, servers)
                .forEach(server -> addServer(server, kinds.get(random.nextInt(kinds.size())), lines));
        inlet = new Bucket(random.nextDouble(4, 12), largestPacket());
        builder.addInlet(curve(List.of(inlet)));
        sources.forEach(this::addFlow);
        network = builder.build();
    }

    Network network() {
        return network;
    }

    /** How many times the adversary chooses: when each source turns greedy, and when each station hurries. */
    int choices() {
        return sources.size() + stations.size();
    }

    Simulation run(double[] times, double horizon) {
        RandomGenerator sizes = new SplittableRandom(1);
        List<Simulation.Flow> flows = new ArrayList<>();
        List<Packet> entering = new ArrayList<>();
        for (int flow = 0; flow < sources.size(); flow++) {
            Source source = sources.get(flow);
            Bucket sustained = source.buckets().get(0);
            boolean mixed = flow % 2 == 1;
            List<Packet> offered = Sources.greedy(
                    flow,
                    () -> mixed && sizes.nextInt(3) == 0 ? source.packet() / 2 : source.packet(),
                    sustained.rate(),
                    times[flow],
                    sustained.burst() + sustained.rate() * horizon);
            flows.add(new Simulation.Flow(source.paths(), offered, new Shaper(source.buckets())));
            entering.addAll(source.byInlet() ? flows.get(flow).contract().forward(offered, sizes) : List.of());
        }
        entering.sort(Comparator.comparingDouble(Packet::time));
        List<Packet> entered = new Shaper(List.of(inlet)).forward(entering, sizes);
        for (int flow = 0; flow < sources.size(); flow++) {
            Source source = sources.get(flow);
            if (source.byInlet()) {
                flows.set(flow, new Simulation.Flow(source.paths(), policed(entered, flow), new Shaper(List.of())));
            }
        }
        List<Station> built = IntStream.range(0, stations.size())
                .mapToObj(station -> stations.get(station).apply(times[sources.size() + station]))
                .toList();
        return new Simulation(built, flows, 1);
    }

    /** The inlet may bunch a flow beyond its own buckets. Dropping those packets keeps both limits. */
    private List<Packet> policed(List<Packet> packets, int flow) {
        List<Bucket> buckets = sources.get(flow).buckets();
        double[] fullAt = new double[buckets.size()];
        Arrays.fill(fullAt, Double.NEGATIVE_INFINITY);
        List<Packet> passed = new ArrayList<>();
        for (Packet packet : packets) {
            double[] after = IntStream.range(0, fullAt.length)
                    .mapToDouble(i -> Math.max(fullAt[i], packet.time())
                            + packet.size() / buckets.get(i).rate())
                    .toArray();
            if (packet.flow() == flow
                    && IntStream.range(0, after.length)
                            .allMatch(i ->
                                    (after[i] - packet.time()) * buckets.get(i).rate()
                                            <= buckets.get(i).burst() + 1e-12)) {
                System.arraycopy(after, 0, fullAt, 0, after.length);
                passed.add(packet);
            }
        }
        return passed;
    }

    private Source source(int servers, boolean tandem, boolean longest) {
        int first = longest ? 0 : random.nextInt(servers);
        int last = longest ? servers - 1 : random.nextInt(first, servers);
        List<List<Integer>> paths = new ArrayList<>(List.of(IntStream.rangeClosed(first, last)
                .filter(server -> tandem || server == first || server == last || random.nextBoolean())
                .boxed()
                .toList()));
        int branch = random.nextInt(servers);
        if (branch > first && !paths.get(0).contains(branch)) {
            paths.add(List.of(first, branch));
        }
        double packet = fluid ? FLUID_PACKET : 0.25 * random.nextInt(1, 7);
        double rate = random.nextDouble(0.2, 2);
        List<Bucket> buckets = new ArrayList<>(List.of(new Bucket(rate, packet * random.nextInt(1, fluid ? 30 : 7))));
        if (random.nextInt(3) == 0) {
            buckets.add(new Bucket(rate * random.nextDouble(1.5, 10), packet));
        }
        return new Source(paths, buckets, packet, first == 0 && random.nextInt(3) == 0);
    }

    private void addServer(int server, Multiplexing kind, boolean lines) {
        double load = sources.stream()
                .filter(source -> source.paths().stream().anyMatch(path -> path.contains(server)))
                .mapToDouble(source -> source.buckets().get(0).rate())
                .sum();
        double rate = (load + 0.1) / random.nextDouble(0.2, 0.95);
        int element = random.nextInt(10);
        if (element == 0) {
            double longest = random.nextDouble(1);
            double shortest = random.nextBoolean() ? 0 : random.nextDouble(longest);
            builder.addServer(Server.delay("delay", longest)
                    .withMaximumService(MaximumService.of(ArrivalCurve.UNBOUNDED, shortest)));
            stations.add(hurryAt -> new Hold(shortest, longest, hurryAt));
        } else if (element == 1 && !fluid) {
            List<Bucket> buckets = List.of(
                    new Bucket(rate, largestPacket() * random.nextDouble(1, 3)),
                    new Bucket(rate * random.nextDouble(1, 4), largestPacket()));
            builder.addServer(Server.shaper("shaper", curve(buckets)));
            stations.add(hurryAt -> new Shaper(buckets));
        } else {
            addQueue(kind, rate, lines);
        }
    }

    private void addQueue(Multiplexing kind, double rate, boolean lines) {
        double latency = random.nextInt(4) == 0 ? 0 : random.nextDouble(0.6);
        List<Segment> segments = new ArrayList<>(List.of(new Segment(rate, latency)));
        if (random.nextInt(4) == 0) {
            segments.add(new Segment(rate * random.nextDouble(0.2, 0.9), latency * random.nextDouble()));
        }
        ServiceCurve service = ServiceCurve.of(
                segments.stream().mapToDouble(Segment::rate).toArray(),
                segments.stream().mapToDouble(Segment::latency).toArray());
        double slack = fluid ? FLUID_PACKET : 0;
        Server server = Server.queue("queue", kind, service.minus(slack));
        double lineRate = lines ? rate * random.nextInt(1, 3) : Double.POSITIVE_INFINITY;
        if (lines && random.nextInt(4) == 0) {
            server = server.withMaximumService(MaximumService.of(ArrivalCurve.tokenBucket(lineRate, slack), 0));
        } else if (lines) {
            server = server.withLine(lineRate, slack);
        }
        builder.addServer(server);
        Discipline discipline = discipline(kind);
        stations.add(hurryAt -> new Queue(new LazyPace(segments, lineRate, hurryAt), discipline));
    }

    private Discipline discipline(Multiplexing kind) {
        double[] ranks = random.doubles(sources.size()).toArray();
        Discipline victimLast = Discipline.flowPriority(flow -> flow == VICTIM ? 1 : ranks[flow]);
        List<Discipline> reordering =
                List.of(Discipline.lifo(), Discipline.shortestInSystem(), Discipline.windowedRandom(4), victimLast);
        return switch (kind) {
            case FIFO -> Discipline.fifo();
            case ARBITRARY -> victimLast;
            case REORDERING -> reordering.get(random.nextInt(reordering.size()));
        };
    }

    private void addFlow(Source source) {
        Flow flow =
                Flow.of("flow", curve(source.buckets()), unboxed(source.paths().get(0)));
        for (List<Integer> path : source.paths().subList(1, source.paths().size())) {
            flow = flow.withPath(unboxed(path));
        }
        builder.addFlow((source.byInlet() ? flow.withInlet(0) : flow).withMaxPacket(source.packet()));
    }

    private double largestPacket() {
        return sources.stream().mapToDouble(Source::packet).max().orElseThrow();
    }

    private static int[] unboxed(List<Integer> path) {
        return path.stream().mapToInt(Integer::intValue).toArray();
    }

    private static ArrivalCurve curve(List<Bucket> buckets) {
        return ArrivalCurve.of(
                buckets.stream().mapToDouble(Bucket::rate).toArray(),
                buckets.stream().mapToDouble(Bucket::burst).toArray());
    }
}
