package org.turnstile.sandbox.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.turnstile.sandbox.network.Layout;
import org.turnstile.sandbox.ovs.Namespaces;
import org.turnstile.sandbox.system.Programs;
import org.turnstile.sandbox.system.SandboxException;

/** Runs sources at the same time between the hosts of a real network, with one {@link Probe} on each host. */
public final class TrafficRun {
    private static final Duration LEAD = Duration.ofMillis(300);

    private final Layout layout;
    private final Namespaces namespaces;

    public TrafficRun(Layout layout, Namespaces namespaces) {
        this.layout = layout;
        this.namespaces = namespaces;
    }

    /** Each source needs a port of its own. */
    public Map<Source, Delivery> run(List<Source> sources, Duration time) {
        Map<String, List<String>> tasks = new HashMap<>();
        for (Source it : sources) {
            tasks.computeIfAbsent(it.from(), host -> new ArrayList<>())
                    .add("send," + layout.hostNamed(it.to()).ip() + "," + it.port() + "," + it.rate() + ","
                            + it.frameBytes() + "," + it.dscp());
            tasks.computeIfAbsent(it.to(), host -> new ArrayList<>()).add("receive," + it.port());
        }
        List<String> lines = runProbes(tasks, time);
        Map<Source, Delivery> deliveries = new LinkedHashMap<>();
        for (Source source : sources) {
            List<Long> times = figures(lines, "received " + source.port());
            List<Delivery.Packet> packets = new ArrayList<>();
            for (int index = 0; index < times.size(); index += 2) {
                packets.add(new Delivery.Packet(times.get(index) / 1e9, times.get(index + 1) / 1e9));
            }
            deliveries.put(
                    source, new Delivery(figures(lines, "sent " + source.port()).get(0), packets));
        }
        return deliveries;
    }

    private List<String> runProbes(Map<String, List<String>> tasks, Duration time) {
        List<Process> probes = new ArrayList<>();
        try {
            for (Map.Entry<String, List<String>> host : tasks.entrySet()) {
                probes.add(start(layout.hostNamed(host.getKey()), host.getValue()));
            }
            for (Process probe : probes) {
                String first = probe.inputReader(UTF_8).readLine();
                if (!"ready".equals(first)) {
                    throw new SandboxException("a host's probe did not start: " + first);
                }
            }
            long begin = System.nanoTime() + LEAD.toNanos();
            for (Process probe : probes) {
                probe.outputWriter(UTF_8)
                        .append(begin + " " + (begin + time.toNanos()) + "\n")
                        .close();
            }
            return probes.stream()
                    .flatMap(probe -> probe.inputReader(UTF_8).lines())
                    .toList();
        } catch (IOException | URISyntaxException e) {
            throw new SandboxException("cannot run the hosts' probes", e);
        } finally {
            probes.forEach(Process::destroyForcibly);
        }
    }

    private Process start(Layout.Host host, List<String> tasks) throws IOException, URISyntaxException {
        Path classes = Path.of(
                Probe.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        List<String> command = new ArrayList<>(Namespaces.inside(namespaces.of(host)));
        // The time that a probe waits for a core would count as delay. So would a pause for garbage, hence the heap.
        command.addAll(Programs.realTime(1));
        command.addAll(List.of(Programs.java(), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmn400m", "-Xms500m"));
        command.addAll(List.of("-Djava.net.preferIPv4Stack=true", "-cp", classes.toString(), Probe.class.getName()));
        command.addAll(tasks);
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    private static List<Long> figures(List<String> lines, String key) {
        String line = lines.stream()
                .filter(it -> (it + " ").startsWith(key + " "))
                .findFirst()
                .orElseThrow(() -> new SandboxException("no probe reported " + key));
        return List.of(line.split(" ", -1)).stream().skip(2).map(Long::valueOf).toList();
    }
}
