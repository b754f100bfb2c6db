package chassis.interop;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.api.Json;
import chassis.testing.Await;
import chassis.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.LocalTime;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** FRR's ripd with keyed MD5, and the zebra that it needs. They run as the user frr. */
final class RipFrr implements RipDaemon {
    private static final Pattern SOURCE = Pattern.compile("\n +[0-9.]+ +([0-9]+) +([0-9]+) +120 ");
    private static final String CONFIGURATION = """
            interface wire
             ip rip authentication mode md5
             ip rip authentication string %s
            router rip
             version 2
             timers basic 5 %d 10
             network wire
            """;

    private final Host host;
    private final String secret;

    RipFrr(Host host, String secret) {
        this.host = host;
        this.secret = secret;
    }

    @Override
    public void start() throws IOException {
        Files.setPosixFilePermissions(host.folder().getParent(), PosixFilePermissions.fromString("rwx--x--x"));
        Files.setOwner(
                host.folder(),
                host.folder().getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("frr"));
        spawn("zebra", "");
        Await.until("zebra listens", () -> Files.exists(file("zserv")));
        spawn("ripd", CONFIGURATION.formatted(secret, TIMEOUT_SECONDS));
    }

    @Override
    public void announce(String prefix) throws IOException {
        vtysh("ripd", "configure\nrouter rip\nroute " + prefix);
    }

    @Override
    public void withdraw(String prefix) throws IOException {
        vtysh("ripd", "configure\nrouter rip\nno route " + prefix);
    }

    @Override
    public Map<String, Instant> learned() throws IOException {
        Map<String, Instant> routes = new TreeMap<>();
        JsonNode table = Json.MAPPER.readTree(vtysh("zebra", "show ip route rip json"));
        Instant now = Instant.now();
        for (JsonNode paths : table) {
            JsonNode route = paths.get(0);
            long uptime = LocalTime.parse(route.required("uptime").asText()).toSecondOfDay();
            routes.put(route.required("prefix").asText(), now.minusSeconds(uptime));
        }
        return routes;
    }

    @Override
    public long packetsRejected() throws IOException {
        String status = vtysh("ripd", "show ip rip status");
        Matcher source = SOURCE.matcher(status);
        assertThat(source.find()).as(status).isTrue();
        return Long.parseLong(source.group(1)) + Long.parseLong(source.group(2));
    }

    private void spawn(String daemon, String configuration) throws IOException {
        host.namespace()
                .spawn(
                        file(daemon + ".log"),
                        Needs.program(daemon, "frr"),
                        "--vty_port=0",
                        "--config_file=" + Files.writeString(file(daemon + ".conf"), configuration),
                        "--pid_file=" + file(daemon + ".pid"),
                        "--socket=" + file("zserv"),
                        "--vty_socket=" + host.folder(),
                        "--log=stdout");
    }

    private String vtysh(String daemon, String commands) throws IOException {
        return host.namespace()
                .run(Needs.program("vtysh", "frr"), "--vty_socket", host.folder(), "-d", daemon, "-c", commands);
    }

    private Path file(String name) {
        return host.folder().resolve(name);
    }
}
