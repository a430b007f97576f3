package org.turnstile.sandbox.launcher;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.turnstile.sandbox.client.RestClient;
import org.turnstile.sandbox.system.Disk;

/** Installs and removes ONOS applications over REST, as an operator does. */
public final class Applications {
    public static final String TURNSTILE = "org.turnstile";
    private static final String ROUTE = "/onos/v1/applications";

    private final OnosNode node;
    private final Duration limit;

    Applications(OnosNode node, Duration limit) {
        this.node = node;
        this.limit = limit;
    }

    /** ACTIVE or INSTALLED; empty if ONOS does not have the application. */
    public Optional<String> stateOf(String name) {
        for (JsonNode app : node.rest().get(ROUTE).ok().json().path("applications")) {
            if (app.path("name").asText().equals(name)) {
                return Optional.of(app.path("state").asText());
            }
        }
        return Optional.empty();
    }

    /** Installs and activates an OAR, and returns the application's name. */
    public String install(Path oar) {
        Watch watch = new Watch(node, limit);
        RestClient.Reply reply = node.rest()
                .withHeader("Content-Type", "application/octet-stream")
                .send("POST", ROUTE + "?activate=true", HttpRequest.BodyPublishers.ofByteArray(Disk.bytes(oar)));
        String name = reply.ok().json().path("name").asText();
        awaitFeatures(watch, name, true);
        return name;
    }

    public void activate(String name) {
        Watch watch = new Watch(node, limit);
        node.rest()
                .send("POST", ROUTE + "/" + name + "/active", HttpRequest.BodyPublishers.noBody())
                .ok();
        awaitFeatures(watch, name, true);
    }

    public void deactivate(String name) {
        Watch watch = new Watch(node, limit);
        node.rest().delete(ROUTE + "/" + name + "/active").ok();
        awaitFeatures(watch, name, false);
    }

    /** What the application has stored stays. */
    public void uninstall(String name) {
        deactivate(name);
        node.rest().delete(ROUTE + "/" + name).ok();
        // ONOS deletes the files last, and would take those of a new version with them.
        Path unpacked = node.karaf().resolveSibling("apps").resolve(name);
        new Watch(node, limit)
                .until(
                        name + " to be uninstalled",
                        () -> stateOf(name).isEmpty() && !unpacked.toFile().exists());
    }

    /** ONOS answers before Karaf has started or stopped the application's bundles. */
    private void awaitFeatures(Watch watch, String name, boolean started) {
        JsonNode features = node.rest().get(ROUTE + "/" + name).ok().json().path("features");
        for (JsonNode feature : features) {
            watch.until(name + (started ? " to start" : " to stop"), () -> isInstalled(feature.asText()) == started);
        }
    }

    private boolean isInstalled(String feature) {
        return node.cli()
                .run("feature:list --installed --no-format")
                .ok()
                .lines()
                .anyMatch(line -> line.split("\\s", 2)[0].equals(feature));
    }
}
