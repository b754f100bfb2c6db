package chassis.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.config.Fault;
import chassis.fabric.status.Event;
import chassis.fabric.status.ForwardingListing;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.redundancy.EventKind;
import chassis.testing.Await;
import chassis.testing.Loopback;
import com.fasterxml.jackson.core.type.TypeReference;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The servers of lc0 and re0 over fake nodes. re1 does not run. */
class ApiServerTest {
    private static final String JSON = "Content-Type: application/json\r\n";

    private final FakeNode card = new FakeNode();
    private final FakeNode engine = new FakeNode();
    private final List<ApiServer> servers = new ArrayList<>();
    private ChassisConfig chassis;
    private ApiClient client;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        chassis = Configuration.read(Files.writeString(
                        folder.resolve("chassis.conf"),
                        Loopback.chassis("bgp.peers.uplink { address = 127.0.0.2, asn = 1 }")))
                .chassis();
        serve("lc0", card);
        serve("re0", engine);
        client = new ApiClient(chassis.node("lc0").api());
    }

    @AfterEach
    void stop() {
        servers.forEach(ApiServer::close);
    }

    @Test
    void theClientGetsWhatTheNodeSays() {
        assertThat(client.node()).isEqualTo("lc0");
        assertThat(client.redundancy().reason()).isEqualTo("no engine is active");
        assertThat(client.sessions()).isEqualTo(Map.of("a", FakeNode.SESSION));
        assertThat(client.bindings().get("lc0").get("bgp").backups()).containsExactly("re1");
        assertThat(client.forwarding("lc0", 5))
                .isEqualTo(new ForwardingListing("lc0", 1, 4096, 8192, List.of(FakeNode.ENTRY)));
        assertThat(client.lookup(null, List.of(IpAddress.parse("11.0.0.1"), IpAddress.parse("10.0.0.1"))))
                .containsExactly(null, FakeNode.ENTRY);
        assertThat(client.switchover("re1")).isEqualTo("re1");
        client.routes(Prefix.parse("10.0.0.0/8"));
        client.routes(IpAddress.parse("10.0.0.1"));
        client.staleRoutes(7);
        client.post("sessions/clear", Map.of("peer", "uplink", "hard", true), new TypeReference<Object>() {});
        assertThat(card.calls)
                .containsExactly(
                        "routes 10.0.0.0/8 false", "routes 10.0.0.1/32 true", "stale routes 7", "reset uplink true");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET sessions                           |            | 200 | "state":"open-sent","protection":"life-support"
            GET redundancy                         |            | 200 | "active":null,"epoch":0,"switchoverReady":false
            GET forwarding                         |            | 200 | "entries":1
            GET forwarding/lookup?address=10.1.1.1 |            | 200 | "prefix":"10.0.0.0/8","nextHop":"192.0.2.2"
            GET forwarding/lookup?address=11.1.1.1 |            | 404 | no route to 11.1.1.1
            GET forwarding/lookup?address=example  |            | 400 | is not an IP address
            GET forwarding/lookup                  |            | 400 | is missing
            GET forwarding?card=re0                |            | 400 | no line card is named
            GET forwarding?limit=1001              |            | 400 | from 0 to 1000
            GET routes                             |            | 503 | no engine is active
            GET nothing                            |            | 404 | /api/v1/redundancy
            GET switchover                         |            | 405 | takes POST
            POST switchover                        | {}         | 409 | no standby is ready
            POST switchover                        | {"to":"x"} | 400 | no engine is named
            POST faults                            | []         | 400 | must be a JSON object
            POST faults                            | {"fault"   | 400 | not JSON
            POST faults | {"fault":"slow","target":"re0","bytesPerSecond":20000} | 200 | "slow"
            POST faults | {"fault":"slow","target":"re0"}                        | 400 | bytesPerSecond
            POST faults | {"fault":"crash","target":"lc0/transport"}             | 200 | "lc0/transport"
            POST faults | {"fault":"crash","target":"re0"}                       | 400 | write re0/bgp or re0/
            POST sessions/clear | {"peer":"uplnk"}                               | 400 | did you mean
            POST sessions/clear | {"peer":"uplink","hard":"very"}                | 400 | must be on or off
            POST faults | {"fault":"restart","target":"re1"}                     | 503 | re1 is not running
            """)
    void answersInJson(String request, String body, int status, String expected) throws IOException {
        assertThat(send(request, "Host: localhost\r\n" + JSON, body == null ? "" : body))
                .startsWith("HTTP/1.1 " + status)
                .contains(expected);
    }

    @Test
    void refusesWhatAWebPageCouldSend() throws IOException {
        String kill = "{\"fault\":\"kill\",\"target\":\"lc0\"}";
        assertThat(send("POST faults", "Host: 127.0.0.1.example\r\n" + JSON, kill))
                .startsWith("HTTP/1.1 403");
        assertThat(send("POST faults", "Host: localhost\r\nOrigin: http://localhost:81\r\n" + JSON, kill))
                .startsWith("HTTP/1.1 403");
        assertThat(send("POST faults", "Host: localhost\r\nContent-Type: text/plain\r\n", kill))
                .startsWith("HTTP/1.1 415");
        assertThat(send("GET node", "Host: localhost:81\r\nOrigin: http://localhost:81\r\n", ""))
                .startsWith("HTTP/1.1 200");
        assertThat(card.calls).isEmpty();
    }

    @Test
    void refusesBodiesBeyondTheLimits() throws IOException {
        assertThat(send("POST faults", JSON, " ".repeat(Request.MAX_BODY_BYTES + 1)))
                .startsWith("HTTP/1.1 413");
        assertThat(send("POST faults", JSON, "[".repeat(10_000))).contains("nested deeper than 16");
        assertThatThrownBy(() -> client.lookup(null, Collections.nCopies(1001, FakeNode.ENTRY.nextHop())))
                .hasMessageContaining("limit of 1000");
    }

    @Test
    void aFaultRunsAndIsRecordedOnItsTarget() {
        client.fault(new Fault.Partition("re0", Set.of("lc0")));
        client.fault(new Fault.Heal("re0"));
        client.fault(new Fault.Slow("re0", 20_000));
        client.fault(new Fault.Drop("re0", 0.0001));
        client.fault(new Fault.Delay("re0", Duration.ofMillis(250)));
        client.fault(new Fault.Clear("re0"));
        client.fault(new Fault.Freeze("re0", Duration.ofSeconds(3)));
        Await.until("the freeze follows its answer", () -> engine.calls.contains("freeze PT3S"));
        assertThat(engine.calls)
                .startsWith("partition [lc0]", "heal", "slow 20000", "drop 1.0E-4", "delay 250", "clear", "thaw re0");
        assertThat(card.calls).isEmpty();
        assertThat(new ApiClient(chassis.node("re0").api()).localEvents(6))
                .singleElement()
                .satisfies(event -> {
                    assertThat(event.kind()).isEqualTo(EventKind.FAULT);
                    assertThat(event.text()).contains("freeze re0 (for 3s)");
                });
    }

    @Test
    void aCrashReachesTheProcessOnItsNode() {
        client.fault(new Fault.Crash("re0", "rtm"));
        assertThat(engine.calls).containsExactly("crash rtm");
        assertThat(engine.log).extracting(Event::text).containsExactly("Fault injected: crash re0/rtm.");
    }

    @Test
    void aFrozenTargetIsSignalledByTheNodeThatWasAsked() {
        card.frozen.add("re0");
        assertThatThrownBy(() -> client.fault(new Fault.Heal("re0"))).hasMessage("re0 is frozen; thaw it first");
        client.fault(new Fault.Thaw("re0"));
        client.fault(new Fault.Kill("re0"));
        assertThat(card.calls).containsExactly("thaw re0", "kill re0");
        assertThat(client.events()).extracting(Event::text).containsExactly("Fault injected: kill re0.");
    }

    private void serve(String name, FakeNode node) throws IOException {
        servers.add(ApiServer.start(chassis, name, node, new FaultInjector(chassis, name, node, node::record, node)));
    }

    private String send(String request, String headers, String body) throws IOException {
        Endpoint api = chassis.node("lc0").api();
        try (Socket socket = new Socket(api.address().toInetAddress(), api.port())) {
            socket.setSoTimeout(30_000);
            String head = request.replace(" ", " /api/v1/") + " HTTP/1.1\r\nConnection: close\r\n" + headers;
            socket.getOutputStream()
                    .write((head + "Content-Length: " + body.length() + "\r\n\r\n" + body)
                            .getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
