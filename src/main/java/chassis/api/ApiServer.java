package chassis.api;

import static java.net.HttpURLConnection.HTTP_BAD_METHOD;
import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;
import static java.net.HttpURLConnection.HTTP_INTERNAL_ERROR;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;

import chassis.config.ChassisConfig;
import chassis.config.InputException;
import chassis.fabric.ChassisView;
import chassis.fabric.RunningNode;
import chassis.fabric.status.UnavailableException;
import chassis.net.Endpoint;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One node's HTTP server. */
public final class ApiServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ApiServer.class);
    private static final int THREADS = 32;
    private static final int MAX_CONNECTIONS = 256;

    static {
        // The JDK's server takes these only as system properties. The times are seconds.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        System.setProperty("sun.net.httpserver.maxReqTime", "10");
        System.setProperty("sun.net.httpserver.maxRspTime", "60");
        System.setProperty("jdk.httpserver.maxConnections", Integer.toString(MAX_CONNECTIONS));
    }

    private final HttpServer server;
    private final ThreadPoolExecutor threads;
    private final Guard guard;
    private final Map<String, Map<String, Route>> routes = new TreeMap<>();

    /** The body of every answer whose status is not 200. */
    record Failure(String error) {}

    private ApiServer(HttpServer server, Guard guard, List<Route> all) {
        this.server = server;
        this.guard = guard;
        all.forEach(route ->
                routes.computeIfAbsent(route.path(), path -> new TreeMap<>()).put(route.method(), route));
        this.threads = new ThreadPoolExecutor(
                THREADS, THREADS, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(MAX_CONNECTIONS), ApiServer::thread);
        threads.allowCoreThreadTimeOut(true);
    }

    /** Serves a node that shares its JVM with others. */
    public static ApiServer start(ChassisConfig chassis, String name, RunningNode node) throws IOException {
        return start(chassis, name, node.view(), new FaultInjector(chassis, name, node.faults(), node.events(), null));
    }

    /** Listens at the named node's {@code api} address. */
    public static ApiServer start(ChassisConfig chassis, String name, ChassisView view, FaultInjector faults)
            throws IOException {
        return start(() -> chassis, name, view, faults);
    }

    /** The same, for a node whose configuration can be reloaded. */
    public static ApiServer start(Supplier<ChassisConfig> current, String name, ChassisView view, FaultInjector faults)
            throws IOException {
        ChassisConfig chassis = current.get();
        Guard guard = new Guard(chassis.node(name).apiAccess());
        List<Route> routes = Routes.of(new ServedNode(name, current, view, faults));
        HttpServer server = HttpServer.create(chassis.node(name).api().toSocketAddress(), MAX_CONNECTIONS);
        ApiServer api = new ApiServer(server, guard, routes);
        server.setExecutor(api.threads);
        server.createContext("/", api::serve);
        server.start();
        return api;
    }

    public Endpoint endpoint() {
        return Endpoint.of(server.getAddress());
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdown();
    }

    private void serve(HttpExchange exchange) throws IOException {
        Request request = null;
        try (exchange) {
            try {
                guard.refuseIfForeign(exchange);
                Optional<Document> file = dashboardFile(exchange);
                if (file.isPresent()) {
                    send(exchange, HTTP_OK, file.get());
                    return;
                }
                guard.refuseWithoutToken(exchange);
                Route route = route(exchange);
                request = new Request(exchange, route);
                send(exchange, HTTP_OK, route.handler().handle(request));
            } catch (RuntimeException e) {
                ApiException refusal = refusal(exchange, e);
                send(exchange, refusal.status(), new Failure(String.valueOf(refusal.getMessage())));
            }
        } finally {
            if (request != null) {
                request.answered();
            }
        }
    }

    private static Optional<Document> dashboardFile(HttpExchange exchange) throws IOException {
        boolean reading = List.of("GET", "HEAD").contains(exchange.getRequestMethod());
        return reading ? Dashboard.file(String.valueOf(exchange.getRequestURI().getPath())) : Optional.empty();
    }

    private Route route(HttpExchange exchange) {
        String path = String.valueOf(exchange.getRequestURI().getPath());
        Map<String, Route> methods = routes.get(path);
        if (methods == null) {
            throw new ApiException(HTTP_NOT_FOUND, "no such route; choose from " + String.join(", ", routes.keySet()));
        }
        Route route = methods.get(exchange.getRequestMethod());
        if (route == null) {
            String allowed = String.join(", ", methods.keySet());
            exchange.getResponseHeaders().set("Allow", allowed);
            throw new ApiException(HTTP_BAD_METHOD, path + " takes " + allowed);
        }
        return route;
    }

    private static ApiException refusal(HttpExchange exchange, RuntimeException cause) {
        String reason = String.valueOf(cause.getMessage());
        if (cause instanceof ApiException refusal) {
            return refusal.answered() ? refusal : new ApiException(HTTP_UNAVAILABLE, reason);
        }
        if (cause instanceof InputException) {
            return new ApiException(HTTP_BAD_REQUEST, reason);
        }
        if (cause instanceof UnavailableException) {
            return new ApiException(HTTP_UNAVAILABLE, reason);
        }
        LOG.error("the API failed on {}", exchange.getRequestURI().getRawPath(), cause);
        return new ApiException(HTTP_INTERNAL_ERROR, "internal error; see this node's log");
    }

    private static void send(HttpExchange exchange, int status, Object answer) throws IOException {
        Document document = answer instanceof Document given
                ? given
                : new Document(Json.MEDIA_TYPE, Json.MAPPER.writeValueAsString(answer) + "\n");
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", document.contentType());
        headers.set("Cache-Control", "no-store");
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Content-Security-Policy", Dashboard.CONTENT_SECURITY_POLICY);
        headers.set("Cross-Origin-Resource-Policy", "same-origin");
        headers.set("Referrer-Policy", "no-referrer");
        if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(status, -1);
        } else {
            byte[] body = document.text().getBytes(StandardCharsets.UTF_8);
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private static Thread thread(Runnable work) {
        Thread thread = new Thread(work, "api");
        thread.setDaemon(true);
        return thread;
    }
}
