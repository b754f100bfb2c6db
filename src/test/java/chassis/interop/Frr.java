package chassis.interop;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.api.Json;
import chassis.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** FRR's bgpd, without zebra. Both it and the chassis open connections. It sends none of the chassis's routes back. */
final class Frr implements RestartingDaemon {
    private static final String CONFIGURATION = """
            bgp as-path access-list own permit ^$
            router bgp %d
             bgp router-id %s
             no bgp ebgp-requires-policy
             no bgp network import-check
             neighbor %4$s remote-as %5$d
             neighbor %4$s update-source %2$s
            %3$s
             neighbor %4$s filter-list own out
             neighbor %4$s timers connect 1
            %6$s
            """;
    private static final String GRACEFUL = " bgp graceful-restart\n bgp graceful-restart preserve-fw-state";

    private final Host host;
    private final String settings;
    private final Set<String> prefixes = new TreeSet<>();

    Frr(Host host, boolean graceful) {
        this(host, graceful ? GRACEFUL : "");
    }

    /** With further lines for its router. */
    Frr(Host host, String settings) {
        this.host = host;
        this.settings = settings;
    }

    @Override
    public void start() throws IOException {
        String networks = prefixes.stream().map(prefix -> " network " + prefix).collect(Collectors.joining("\n"));
        Path configuration = Files.writeString(
                host.folder().resolve("bgpd.conf"),
                CONFIGURATION.formatted(host.asn(), host.address(), settings, CHASSIS_ADDRESS, CHASSIS_ASN, networks));
        host.namespace()
                .spawn(
                        host.folder().resolve("bgpd.log"),
                        Needs.program("bgpd", "frr"),
                        "--no_zebra",
                        "--skip_runas",
                        "--listenon",
                        host.address(),
                        "--vty_port",
                        0,
                        "-f",
                        configuration,
                        "-i",
                        host.folder().resolve("bgpd.pid"),
                        "--vty_socket",
                        host.folder(),
                        "--log",
                        "stdout");
    }

    @Override
    public void kill() {
        host.namespace().killPrograms();
    }

    @Override
    public void restartWithout(String prefix) throws IOException {
        prefixes.remove(prefix);
        start();
    }

    @Override
    public boolean helping() throws IOException {
        return table().findValue("stale") != null;
    }

    /** The version of the table in which the prefix's best path last changed. */
    @Override
    public String stamp(String prefix) throws IOException {
        JsonNode path = table().path(prefix).path(0);
        return path.path("valid").asBoolean() ? path.required("version").asText() : "";
    }

    @Override
    public void announce(String prefix) throws IOException {
        prefixes.add(prefix);
        vtysh("configure\nrouter bgp\nnetwork " + prefix);
    }

    @Override
    public void withdraw(String prefix) throws IOException {
        prefixes.remove(prefix);
        vtysh("configure\nrouter bgp\nno network " + prefix);
    }

    @Override
    public String routes() throws IOException {
        return vtysh("show bgp ipv4 unicast");
    }

    @Override
    public void assertEstablishedSince(Instant time) throws IOException {
        JsonNode neighbour = neighbour();
        assertThat(neighbour.path("bgpState").asText()).isEqualTo("Established");
        assertThat(neighbour.required("bgpTimerUpEstablishedEpoch").asLong()).isLessThan(time.getEpochSecond());
        assertThat(neighbour.required("connectionsDropped").asInt()).isZero();
    }

    long keepalivesReceived() throws IOException {
        return neighbour().requiredAt("/messageStats/keepalivesRecv").asLong();
    }

    private JsonNode table() throws IOException {
        return Json.MAPPER.readTree(vtysh("show bgp ipv4 unicast json")).required("routes");
    }

    private JsonNode neighbour() throws IOException {
        return Json.MAPPER.readTree(vtysh("show bgp neighbors json")).required(CHASSIS_ADDRESS);
    }

    String vtysh(String commands) throws IOException {
        return host.namespace()
                .run(Needs.program("vtysh", "frr"), "--vty_socket", host.folder(), "-d", "bgpd", "-c", commands);
    }
}
