package chassis.interop;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.testing.Await;
import chassis.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The engines' TCP against Linux's: BIRD on a TUN port, over both families, with MD5 signatures and TTL security. */
class PortInteropTest {
    private static final String PORT = "ports.p0 { tun = ch0, addresses = [\"198.18.0.1/24\", \"2001:db8::1/64\"] }";
    private static final String SETTINGS = """
            redundancy.failure-timeout = 2s
            bgp.peers.four = ${common} {
              address = 198.18.0.2, asn = 65001, hold-time = 30s, password = secret, ttl-security = on, passive = on
            }
            bgp.peers.six = ${common} {
              address = "2001:db8::2", asn = 65001, hold-time = 30s, password = secret, ttl-security = on
            }
            """;
    private static final String BIRD = """
            router id 198.18.0.2;
            log stderr all;
            timeformat protocol "%%s";
            protocol device {}
            template bgp chassis { local as 65001; password "secret"; ttl security on; check link off;
              connect delay time 1; connect retry time 2; error wait time 1, 1; }
            protocol bgp four from chassis { neighbor 198.18.0.1 as %1$d; ipv4 { import all; export all; }; }
            protocol bgp six from chassis { neighbor 2001:db8::1 as %1$d; passive; ipv6 { import all; export all; }; }
            protocol static own4 { disabled; ipv4; route 203.0.113.0/24 blackhole; }
            protocol static own6 { disabled; ipv6; route 2001:db8:1::/48 blackhole; }
            """;

    @TempDir
    private Path folder;

    private Network network;
    private BirdProcess bird;

    @Test
    void signedSessionsOutliveTheEnginesTcp() throws IOException {
        Needs.that(Files.exists(Path.of("/dev/net/tun")), "/dev/net/tun");
        try (Network opened = new Network(folder, PORT)) {
            network = opened;
            start();
            Await.until(
                    "both sessions are mirrored",
                    () -> allSessions("protection", "mirrored")
                            && birdSessions().size() == 2);
            Await.until(
                    "a standby is ready",
                    () -> network.get("redundancy").path("switchoverReady").asBoolean());
            List<String> before = birdSessions();
            String active = network.get("redundancy").path("active").asText();

            network.chassis("fault crash " + active + "/tcp");
            bird.birdc("enable own4");
            bird.birdc("enable own6");
            Await.until(
                    "the other engine is active",
                    () -> network.get("redundancy")
                            .path("active")
                            .asText()
                            .equals(active.equals("re0") ? "re1" : "re0"));
            Await.until("it has both new routes", () -> allSessions("received", "1"));
            assertThat(birdSessions()).isEqualTo(before);
            assertThat(network.chassis("show tcp"))
                    .containsPattern("four .* established +yes")
                    .containsPattern("six .* established +yes");
        }
    }

    private void start() throws IOException {
        for (String line : List.of(
                "tuntap add ch0 mode tun",
                "address add 198.18.0.2/24 dev ch0",
                "address add 2001:db8::2/64 dev ch0 nodad",
                "link set ch0 up")) {
            network.router().ip(line);
        }
        network.configure(SETTINGS);
        for (String node : List.of("lc0", "re0", "re1")) {
            network.start(node);
        }
        bird = new BirdProcess(network.router(), folder);
        bird.start("-f", BIRD.formatted(Daemon.CHASSIS_ASN));
    }

    private boolean allSessions(String field, String value) throws IOException {
        return network.get("sessions").findValuesAsText(field).equals(List.of(value, value));
    }

    /** Each line has the time of the session's last change of state. */
    private List<String> birdSessions() throws IOException {
        return bird.birdc("show protocols")
                .lines()
                .filter(line -> line.contains("Established"))
                .toList();
    }
}
