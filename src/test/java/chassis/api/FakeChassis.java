package chassis.api;

import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.fabric.BindingView;
import chassis.fabric.ChassisView;
import chassis.fabric.status.Binding;
import chassis.fabric.status.EngineState;
import chassis.fabric.status.PortStatus;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.RouteListing;
import chassis.fabric.status.SessionStatus;
import chassis.fabric.status.UnavailableException;
import chassis.redundancy.overlay.AssociationState;
import chassis.rip.RipStatus;
import chassis.testing.Loopback;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Real servers over {@link FakeNode}s whose answers a test can replace: a ring of re0, re1 and re2, and lc0. */
final class FakeChassis implements AutoCloseable {
    /** What a peer could put in a shutdown message. */
    static final String HOSTILE = "<img src=x onerror=alert(1)></script>\"'\\&amp;";

    final ChassisConfig config;

    private final Map<String, FakeNode> nodes = new ConcurrentHashMap<>();
    private final Map<String, ApiServer> servers = new ConcurrentHashMap<>();
    private final Map<String, Object> answers = new ConcurrentHashMap<>();

    /** An answer as it came over the wire. */
    record Response(int status, String head, String body) {
        JsonNode json() throws IOException {
            return Json.MAPPER.readTree(body);
        }
    }

    /** Serves lc0. The lines go into the chassis block. */
    FakeChassis(Path folder, String more) throws IOException {
        String text = Loopback.chassis("""
                engines.re2 { fabric = "%s", api = "%s" }
                redundancy.topology = ring
                bgp.peers.uplink { address = 127.0.0.2, asn = 1 }
                %s""".formatted(Loopback.endpoint(), Loopback.endpoint(), more));
        config = Configuration.read(Files.writeString(folder.resolve("chassis.conf"), text))
                .chassis();
        answer("redundancy", ring(EngineState.STANDBY, "re1"));
        answer("sessions", Map.of("uplink", session(Map.of())));
        answer("bindings", Map.of("lc0", Map.of("bgp", binding())));
        answer("routes", routes("uplink"));
        answer("ports", Map.of("lc0", Map.of("p0", port(3))));
        answers.put("cards", proxy(BindingView.class, node("lc0")));
        answer("interfaces", Map.of());
        refuse("enable", "the card has no such interface");
        answer("rip", rip());
        start("lc0");
    }

    /** With re0 active, and re2 seven entries behind it. */
    static RedundancyStatus ring(EngineState middle, String upstreamOfLast) {
        return new RedundancyStatus(
                "re0",
                4,
                true,
                null,
                Map.of(
                        "re0", new RedundancyStatus.Engine(EngineState.ACTIVE, 100, 0, null),
                        "re1", new RedundancyStatus.Engine(middle, 100, 1, "re0"),
                        "re2", new RedundancyStatus.Engine(EngineState.STANDBY, 93, 1, upstreamOfLast)),
                Map.of("lc0", new RedundancyStatus.Card(true, "re0", 4)),
                List.of("lc0", "re0", "re1", "re2"));
    }

    /** Established and mirrored, unless the fields say otherwise. */
    static SessionStatus session(Map<String, ?> fields) {
        ObjectNode session = Json.MAPPER.valueToTree(FakeNode.SESSION);
        session.put("state", "established").put("protection", "mirrored").put("upMillis", 60_000);
        session.setAll(Json.MAPPER.<ObjectNode>valueToTree(fields));
        return Json.MAPPER.convertValue(session, SessionStatus.class);
    }

    static RouteListing routes(String peer) {
        Map<String, ?> route = Map.of(
                "prefix", "10.0.0.0/8",
                "peer", peer,
                "best", true,
                "note", "only path",
                "nextHop", "192.0.2.2",
                "asPath", "65001",
                "origin", "igp",
                "communities", List.of("65001:7"));
        return Json.MAPPER.convertValue(Map.of("prefixes", 1, "routes", List.of(route)), RouteListing.class);
    }

    static PortStatus port(long withoutRoute) {
        Map<String, ?> port = Map.of(
                "state",
                "up",
                "medium",
                "ch0",
                "addresses",
                List.of("192.0.2.1/24"),
                "receivedPackets",
                50,
                "dropped",
                Map.of("no-route", withoutRoute));
        return Json.MAPPER.convertValue(port, PortStatus.class);
    }

    private static RipStatus rip() {
        return new RipStatus(List.of(), List.of(), 12, List.of(), Map.of(), null);
    }

    private static Binding binding() {
        Map<String, Binding.Engine> engines = Map.of(
                "re0", new Binding.Engine(AssociationState.ACTIVE, List.of("lc0", "re0"), 9),
                "re1", new Binding.Engine(AssociationState.BACKUP, List.of("lc0", "re0", "re1"), 8));
        return Binding.of(1, 9, 0, engines);
    }

    /** Sets what every node answers to the methods of {@link ChassisView} that have this name. */
    void answer(String method, Object value) {
        answers.put(method, CompletableFuture.completedFuture(value));
    }

    void refuse(String method, String reason) {
        answers.put(method, CompletableFuture.failedFuture(new UnavailableException(reason)));
    }

    FakeNode node(String name) {
        return nodes.computeIfAbsent(name, key -> new FakeNode());
    }

    void start(String name) throws IOException {
        FakeNode node = node(name);
        ChassisView view = proxy(ChassisView.class, node);
        servers.put(
                name, ApiServer.start(config, name, view, new FaultInjector(config, name, node, node::record, node)));
    }

    void stop(String name) {
        servers.remove(name).close();
    }

    String address(String name) {
        return "http://" + config.node(name).api() + "/";
    }

    /** Sends lc0 a request such as {@code GET /metrics}, with exactly these header lines. */
    Response send(String request, String body, String... headers) throws IOException {
        var api = config.node("lc0").api();
        try (Socket socket = new Socket(api.address().toInetAddress(), api.port())) {
            socket.setSoTimeout(30_000);
            StringBuilder text = new StringBuilder(request + " HTTP/1.1\r\nConnection: close\r\n");
            for (String header : headers) {
                text.append(header).append("\r\n");
            }
            text.append("Content-Length: ")
                    .append(body.length())
                    .append("\r\n\r\n")
                    .append(body);
            socket.getOutputStream().write(text.toString().getBytes(StandardCharsets.UTF_8));
            String[] parts =
                    new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8).split("\r\n\r\n", 2);
            return new Response(Integer.parseInt(parts[0].split(" ", 3)[1]), parts[0], parts[1]);
        }
    }

    @Override
    public void close() {
        servers.values().forEach(ApiServer::close);
    }

    private <T> T proxy(Class<T> type, FakeNode node) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> call(node, method, arguments)));
    }

    private Object call(FakeNode node, Method method, Object[] arguments) throws Throwable {
        try {
            return answers.containsKey(method.getName())
                    ? answers.get(method.getName())
                    : method.invoke(node, arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }
}
