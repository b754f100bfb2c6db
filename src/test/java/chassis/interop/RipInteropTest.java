package chassis.interop;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.testing.Await;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** A chassis of three processes between BIRD and FRR, each on a link of its own, so that all they share passes through it. */
class RipInteropTest {
    private static final String CONFIGURATION = """
            chassis {
              asn = 65000, router-id = 192.0.2.1
              engines.re0 { fabric = "127.0.0.1:25520", api = "127.0.0.1:8520" }
              engines.re1 { fabric = "127.0.0.1:25521", api = "127.0.0.1:8521" }
              line-cards.lc0 { fabric = "127.0.0.1:25530", api = "127.0.0.1:8530" }
              redundancy.failure-timeout = 1500ms
              static-routes = [{ prefix = "10.9.0.0/16", next-hop = 198.18.3.2 }]
              bgp.redistribute = [rip]
              rip {
                interfaces = [
                  { name = eth1, authentication { type = hmac-sha-256, key-id = 7, key = sesame-for-bird } }
                  { name = eth2, authentication { type = md5, key = sesame-for-frr } }
                ]
                timers { update = 1s, timeout = 30s }
                redistribute = [static]
              }
            }
            """;
    private static final String STATIC = "10.9.0.0/16";

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private Network network;
    private RipDaemon bird;
    private RipDaemon frr;

    @AfterEach
    void stop() {
        if (network != null) {
            network.close();
        }
    }

    @Test
    void neitherDaemonLosesARouteWhenRipsEngineIsKilled() throws IOException {
        start();
        bird.announce("10.1.0.0/24");
        bird.announce("10.1.1.0/24");
        frr.announce("10.2.0.0/24");
        awaitLearned(frr, "10.1.0.0/24", "10.1.1.0/24", STATIC, "198.18.1.0/24");
        awaitLearned(bird, "10.2.0.0/24", STATIC, "198.18.2.0/24");
        JsonNode binding = Await.value(
                "RIP has a backup",
                () -> network.get("bindings").at("/lc0/rip"),
                rip -> rip.path("active").isTextual() && rip.path("backups").size() == 1);

        // The daemons give ages in whole seconds.
        Instant settled = Instant.now().plusSeconds(2);
        Await.until("the routes are older than that error", () -> Instant.now().isAfter(settled));
        Instant killed = Instant.now();
        network.kill(binding.path("active").asText());
        bird.withdraw("10.1.1.0/24");
        frr.announce("10.2.1.0/24");
        awaitLearned(frr, "10.1.0.0/24", STATIC, "198.18.1.0/24");
        awaitLearned(bird, "10.2.0.0/24", "10.2.1.0/24", STATIC, "198.18.2.0/24");
        Instant timedOut = killed.plusSeconds(RipDaemon.TIMEOUT_SECONDS + 2);
        Await.until("the daemons' timeout has passed", () -> Instant.now().isAfter(timedOut));

        assertUnbroken(frr, killed, "10.1.0.0/24", STATIC, "198.18.1.0/24");
        assertUnbroken(bird, killed, "10.2.0.0/24", STATIC, "198.18.2.0/24");
        assertThat(network.get("forwarding").findValuesAsText("prefix"))
                .contains("10.1.0.0/24", "10.2.0.0/24", "10.2.1.0/24")
                .doesNotContain("10.1.1.0/24");
        Await.value(
                "BGP has RIP's routes",
                () -> network.get("routes").findValuesAsText("prefix"),
                routes -> routes.contains("10.2.1.0/24"));
        assertThat(unauthenticated()).as("just FRR's request at its start").isEqualTo(1);
        assertThat(network.chassis("show rip"))
                .containsPattern("10.1.0.0/24 +rip +2 .*198.18.1.2 +eth1")
                .contains("hmac-sha-256 key 7")
                .doesNotContain("sesame");

        network.router().run("ip", "link", "set", "eth2", "down");
        awaitLearned(bird, STATIC);

        // The control: with no engine left, the same reading shows the loss.
        network.kill(binding.at("/backups/0").asText());
        awaitLearned(bird);
    }

    private void start() throws IOException {
        network = new Network(folder, "");
        bird = new RipBird(host("bird", 1), "sesame-for-bird");
        frr = new RipFrr(host("frr", 2), "sesame-for-frr");
        Files.writeString(folder.resolve("chassis.conf"), CONFIGURATION);
        bird.start();
        for (String node : List.of("lc0", "re0", "re1")) {
            network.start(node);
        }
        awaitLearned(bird, STATIC, "198.18.2.0/24");
        // FRR does not sign the request that it sends as it starts. In this order the card is sure to hear it.
        frr.start();
        awaitLearned(frr, STATIC, "198.18.1.0/24");
        Await.value("FRR's request is refused", this::unauthenticated, count -> count == 1);
    }

    private Host host(String name, int link) throws IOException {
        Namespace namespace = network.host();
        String subnet = "198.18." + link + ".";
        network.router().wire("eth" + link, subnet + 1, namespace, subnet + 2);
        return new Host(namespace, Files.createDirectory(folder.resolve(name)), subnet + 2, 0);
    }

    /** BIRD also takes the network that it is on itself, which is left aside. */
    private void awaitLearned(RipDaemon daemon, String... prefixes) {
        String own = daemon == bird ? "198.18.1.0/24" : "198.18.2.0/24";
        Await.value(
                daemon.getClass().getSimpleName() + " has just " + List.of(prefixes) + " (logs in " + folder + ")",
                () -> daemon.learned().keySet().stream()
                        .filter(prefix -> !prefix.equals(own))
                        .toList(),
                List.of(prefixes)::equals);
    }

    private static void assertUnbroken(RipDaemon daemon, Instant since, String... prefixes) throws IOException {
        Map<String, Instant> learned = daemon.learned();
        for (String prefix : prefixes) {
            assertThat(learned.get(prefix)).as(prefix).isBefore(since);
        }
        assertThat(daemon.packetsRejected()).isZero();
    }

    private int unauthenticated() throws IOException {
        return network.get("rip").at("/counters/unauthenticated").asInt(-1);
    }
}
