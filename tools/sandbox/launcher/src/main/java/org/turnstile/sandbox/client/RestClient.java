package org.turnstile.sandbox.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.turnstile.sandbox.system.SandboxException;

/** One node's REST API, as {@code onos} unless told otherwise. Paths start at the root: {@code /onos/v1/devices}. */
public final class RestClient {
    private static final String AUTHORIZATION = "Authorization";
    private static final String CONTENT_TYPE = "Content-Type";

    private final HttpClient http;
    private final URI base;
    private final Map<String, String> headers;

    /** A response of any status. */
    public record Reply(int status, HttpHeaders headers, String body) {
        public JsonNode json() {
            try {
                return new ObjectMapper().readTree(body);
            } catch (IOException e) {
                throw new SandboxException("status " + status + " came without JSON: " + body, e);
            }
        }

        /** This reply, if its status is one of success. */
        public Reply ok() {
            if (status / 100 != 2) {
                throw new SandboxException("ONOS answered " + status + ": " + body);
            }
            return this;
        }
    }

    private RestClient(HttpClient http, URI base, Map<String, String> headers) {
        this.http = http;
        this.base = base;
        this.headers = headers;
    }

    public static RestClient onLoopback(int port) {
        HttpClient http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .build();
        return new RestClient(http, URI.create("http://127.0.0.1:" + port), Map.of()).as(Login.USER, Login.PASSWORD);
    }

    public URI uri(String path) {
        return base.resolve(path);
    }

    public RestClient as(String user, String password) {
        byte[] login = (user + ":" + password).getBytes(StandardCharsets.UTF_8);
        return withHeader(AUTHORIZATION, "Basic " + Base64.getEncoder().encodeToString(login));
    }

    /** As {@code guest}, who may only read. */
    public RestClient asViewer() {
        return as("guest", "guest");
    }

    public RestClient anonymous() {
        Map<String, String> rest = copyOfHeaders();
        rest.remove(AUTHORIZATION);
        return new RestClient(http, base, rest);
    }

    public RestClient withHeader(String name, String value) {
        Map<String, String> all = copyOfHeaders();
        all.put(name, value);
        return new RestClient(http, base, all);
    }

    public Reply get(String path) {
        return send("GET", path, HttpRequest.BodyPublishers.noBody());
    }

    /** The JSON at the path, or nothing while the node is down or answers with an error. */
    public Optional<JsonNode> tryGet(String path) {
        try {
            return Optional.of(get(path).ok().json());
        } catch (SandboxException notYet) {
            return Optional.empty();
        }
    }

    public Reply delete(String path) {
        return send("DELETE", path, HttpRequest.BodyPublishers.noBody());
    }

    public Reply post(String path, String json) {
        return sendJson("POST", path, json);
    }

    public Reply put(String path, String json) {
        return sendJson("PUT", path, json);
    }

    /** Sends the body as it is, with no content type but one set by {@link #withHeader}. */
    public Reply send(String method, String path, HttpRequest.BodyPublisher body) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(uri(path)).timeout(Duration.ofMinutes(2)).method(method, body);
        headers.forEach(request::header);
        try {
            HttpResponse<String> response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
            return new Reply(response.statusCode(), response.headers(), response.body());
        } catch (IOException e) {
            throw new SandboxException(method + " " + uri(path) + " got no answer", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SandboxException("interrupted");
        }
    }

    private Reply sendJson(String method, String path, String json) {
        return withHeader(CONTENT_TYPE, headers.getOrDefault(CONTENT_TYPE, "application/json"))
                .send(method, path, HttpRequest.BodyPublishers.ofString(json));
    }

    private Map<String, String> copyOfHeaders() {
        Map<String, String> copy = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        copy.putAll(headers);
        return copy;
    }
}
