package chassis.api;

import chassis.config.Fault;
import chassis.config.NodeConfig;
import chassis.config.Units;
import chassis.fabric.status.Binding;
import chassis.fabric.status.Event;
import chassis.fabric.status.ForwardingListing;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.RouteListing;
import chassis.fabric.status.SessionStatus;
import chassis.fib.ForwardingEntry;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Calls one node's API. Every call blocks, may be made from any thread, and fails with an {@link ApiException}. It uses
 * the JDK's older HTTP client, which a short command loads in a fraction of the newer one's time.
 */
public final class ApiClient {
    /** Marks a fault that one node passes to another, which must not pass it on again. */
    static final String RELAYED = "Chassis-Relayed";

    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(15);

    static {
        // Otherwise a POST whose answer is lost is sent twice, and a fault or switchover happens twice.
        System.setProperty("sun.net.http.retryPost", "false");
    }

    private final Endpoint endpoint;
    private final Duration timeout;
    private final @Nullable String token;

    /** For an API that needs no token. */
    public ApiClient(Endpoint endpoint) {
        this(endpoint, DEFAULT_TIMEOUT, null);
    }

    public ApiClient(Endpoint endpoint, Duration timeout) {
        this(endpoint, timeout, null);
    }

    /** For a configured node, with the token if it has one. */
    public ApiClient(NodeConfig node) {
        this(node, DEFAULT_TIMEOUT);
    }

    public ApiClient(NodeConfig node, Duration timeout) {
        this(endpoint(node), timeout, node.apiAccess().readToken());
    }

    private ApiClient(Endpoint endpoint, Duration timeout, @Nullable String token) {
        this.endpoint = endpoint;
        this.timeout = timeout;
        this.token = token;
    }

    /** Where others reach a node's API. One that listens on every address is called at that of its fabric. */
    public static Endpoint endpoint(NodeConfig node) {
        Endpoint api = node.api();
        return api.address().unspecified() ? new Endpoint(node.fabric().address(), api.port()) : api;
    }

    /** The name of the node that answers. It asks no other node, so it is quick. */
    public String node() {
        return get("node", new TypeReference<JsonNode>() {}).path("name").asText();
    }

    public RedundancyStatus redundancy() {
        return get("redundancy", new TypeReference<>() {});
    }

    public Map<String, SessionStatus> sessions() {
        return get("sessions", new TypeReference<>() {});
    }

    public Map<String, Map<String, Binding>> bindings() {
        return get("bindings", new TypeReference<>() {});
    }

    public RouteListing routes(int limit) {
        return get("routes?limit=" + limit, new TypeReference<>() {});
    }

    /** The paths that are left from an earlier session. */
    public RouteListing staleRoutes(int limit) {
        return get("routes/stale?limit=" + limit, new TypeReference<>() {});
    }

    public RouteListing routes(Prefix prefix) {
        return get("routes?prefix=" + encode(prefix), new TypeReference<>() {});
    }

    /** Every path for the longest prefix that covers the address. */
    public RouteListing routes(IpAddress address) {
        return get("routes?address=" + encode(address), new TypeReference<>() {});
    }

    public ForwardingListing forwarding(@Nullable String card, int limit) {
        return get("forwarding?limit=" + limit + cardParameter(card), new TypeReference<>() {});
    }

    /** An entry for each of up to 1,000 addresses, or null where the card has no route. */
    public List<@Nullable ForwardingEntry> lookup(@Nullable String card, List<IpAddress> addresses) {
        return call(
                "forwarding/lookup?" + cardParameter(card),
                Map.of("addresses", addresses),
                Map.of(),
                new TypeReference<>() {});
    }

    /** The recent events of every node, oldest first. */
    public List<Event> events() {
        return get("events", new TypeReference<>() {});
    }

    /** This node's own events with a higher number. */
    public List<Event> localEvents(long after) {
        return get("events/local?after=" + after, new TypeReference<>() {});
    }

    /** Returns the new active engine. The status of a refusal is 409. */
    public String switchover(@Nullable String to) {
        Map<String, String> body = to == null ? Map.of() : Map.of("to", to);
        return post("switchover", body, new TypeReference<JsonNode>() {})
                .path("active")
                .asText();
    }

    /** Has the node's dashboard show what a lab measures. */
    public void report(LabFigures figures) {
        post("lab", figures, new TypeReference<JsonNode>() {});
    }

    public void fault(Fault fault) {
        postFault(fault, Map.of());
    }

    void relay(Fault fault) {
        // A connection that was kept would hide from the next fault that its target has died.
        postFault(fault, Map.of(RELAYED, "true", "Connection", "close"));
    }

    private void postFault(Fault fault, Map<String, String> headers) {
        Map<String, Object> body = new HashMap<>(fault.settings());
        body.put("fault", fault.keyword());
        body.put("target", fault.writtenTarget());
        call("faults", body, headers, new TypeReference<JsonNode>() {});
    }

    /** Any route below {@code /api/v1/}, with its query. */
    public <T> T get(String route, TypeReference<T> type) {
        return call(route, null, Map.of(), type);
    }

    public <T> T post(String route, Object body, TypeReference<T> type) {
        return call(route, body, Map.of(), type);
    }

    private <T> T call(String route, @Nullable Object body, Map<String, String> headers, TypeReference<T> type) {
        HttpURLConnection connection = connect(route, body != null, headers);
        try {
            if (body != null) {
                try (OutputStream out = connection.getOutputStream()) {
                    Json.MAPPER.writeValue(out, body);
                }
            }
            int status = connection.getResponseCode();
            if (status != HttpURLConnection.HTTP_OK) {
                throw new ApiException(status, reason(connection));
            }
            try (InputStream in = connection.getInputStream()) {
                return Json.MAPPER.readValue(in, type);
            }
        } catch (ConnectException e) {
            // The kept connection was dead, and a new one was refused.
            throw unreachable();
        } catch (SocketTimeoutException e) {
            throw new ApiException(ApiException.SILENT, endpoint + " gave no answer within " + Units.duration(timeout));
        } catch (IOException e) {
            throw new ApiException(ApiException.SILENT, endpoint + " gave no usable answer: " + e.getMessage());
        }
    }

    private HttpURLConnection connect(String route, boolean post, Map<String, String> headers) {
        try {
            URI address = URI.create("http://" + endpoint + "/api/v1/" + route);
            HttpURLConnection connection = (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
            connection.setConnectTimeout((int) timeout.toMillis());
            connection.setReadTimeout((int) timeout.toMillis());
            connection.setInstanceFollowRedirects(false);
            headers.forEach(connection::setRequestProperty);
            if (token != null) {
                connection.setRequestProperty("Authorization", "Bearer " + token);
            }
            if (post) {
                connection.setDoOutput(true);
                connection.setRequestProperty("Content-Type", "application/json");
            }
            connection.connect();
            return connection;
        } catch (IOException e) {
            throw unreachable();
        }
    }

    private ApiException unreachable() {
        return new ApiException(ApiException.UNREACHABLE, "nothing answers at " + endpoint);
    }

    private String reason(HttpURLConnection connection) throws IOException {
        String otherwise = endpoint + " answered with status " + connection.getResponseCode();
        try (InputStream in = connection.getErrorStream()) {
            return in == null
                    ? otherwise
                    : Json.MAPPER.readTree(in).path("error").asText(otherwise);
        }
    }

    private static String cardParameter(@Nullable String card) {
        return card == null ? "" : "&card=" + encode(card);
    }

    /** A value for a query. */
    public static String encode(Object value) {
        return URLEncoder.encode(value.toString(), StandardCharsets.UTF_8);
    }
}
