package chassis.interop;

import static chassis.interop.Daemon.CHASSIS_ADDRESS;
import static chassis.interop.Daemon.CHASSIS_ASN;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.testing.Await;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * IPv6, route reflection, TCP-MD5, TTL security and reload, against BIRD and FRR, while each engine is killed in turn. The
 * chassis reflects between the clients {@code bird} and {@code frr}, has an IPv6 session with {@code six}, and gains the
 * peer {@code late} by a reload. It is called by bird and late, and calls the other two.
 */
class OperationsInteropTest {
    private static final String CHASSIS_IPV6 = "2001:db8::1";
    private static final String FILTERED = "10.9.0.0/24";
    private static final String PEERS = """
            redundancy.failure-timeout = 2s
            static-routes = [
              { prefix = "198.18.0.102/32", next-hop = 198.18.0.2 }
              { prefix = "198.18.0.103/32", next-hop = 198.18.0.3 }
              { prefix = "2001:db8::102/128", next-hop = "2001:db8::2" }
            ]
            bgp.prefix-lists.unwanted { file = unwanted.txt }
            bgp.policies.wanted { rules = [{ match.prefix-list = unwanted, action = reject }], default = accept }
            bgp.peers.bird = ${common} {
              address = 198.18.0.2, asn = 4200000000, route-reflector-client = on, export = wanted, passive = on
              families = [ipv4, ipv6], next-hop = "2001:db8::1", password = birds-secret, ttl-security = on
            }
            bgp.peers.frr = ${common} {
              address = 198.18.0.3, asn = 4200000000, route-reflector-client = on, password = frrs-secret
            }
            bgp.peers.six = ${common} { address = "2001:db8::4", asn = 65004, password = sixs-secret, ttl-security = on }
            """;
    private static final String LATE =
            "bgp.peers.late = ${common} { address = 198.18.0.5, asn = 65005, passive = on, password = %s }\n";

    enum Transport {
        SOCKET,
        TUN
    }

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private Network network;
    private Bird bird;
    private Frr frr;
    private Bird six;
    private Bird late;

    @AfterEach
    void stop() {
        if (network != null) {
            network.close();
        }
    }

    @ParameterizedTest
    @EnumSource
    void noDaemonSeesAReloadOrAKill(Transport transport) throws IOException {
        startDaemons(wire(transport));
        Path unwanted = Files.writeString(folder.resolve("unwanted.txt"), "192.0.2.0/24\n");
        network.configure(PEERS);
        for (String node : List.of("lc0", "re0", "re1")) {
            network.start(node);
        }
        String first = awaitMirrored(3);
        frr.announce(FILTERED);
        exchangeRoutes(0);
        Await.value("bird has the route", bird::routes, routes -> routes.contains(FILTERED));

        Files.writeString(unwanted, FILTERED + "\n");
        network.configure(PEERS + LATE.formatted("not-lates-secret"));
        assertThat(network.chassis("reload"))
                .contains("Reloaded lc0, re0, re1", "peer late added", "unwanted.txt changed", "Sessions reset: none");
        Await.value("the new policy withdraws it", bird::routes, routes -> !routes.contains(FILTERED));
        Instant beforeTheKills = nextSecond();

        network.kill(first);
        exchangeRoutes(1);
        assertThat(six.birdc("show route all").contains("BGP.next_hop: " + CHASSIS_IPV6 + " fe80::"))
                .as("a link-local next hop, which a packet port does not have")
                .isEqualTo(transport == Transport.SOCKET);
        assertThat(bird.routes()).doesNotContain(FILTERED);
        assertThat(late.birdc("show protocols chassis"))
                .as("with the wrong password")
                .doesNotContain("Established");

        network.configure(PEERS + LATE.formatted("lates-secret"));
        assertThat(network.chassis("reload"))
                .contains("peer late changed in password", "Sessions reset: none", first + " did not answer");
        Await.value("late is let in", late::routes, routes -> routes.contains(FILTERED));
        network.start(first);
        String second = awaitMirrored(4);
        Instant beforeTheSecondKill = nextSecond();

        network.kill(second);
        exchangeRoutes(2);
        Await.value("late follows too", late::routes, routes -> routes.contains("10.2.1.0/24"));
        for (Daemon daemon : List.of(bird, frr, six)) {
            daemon.assertEstablishedSince(beforeTheKills);
        }
        late.assertEstablishedSince(beforeTheSecondKill);

        network.configure(PEERS.replace("sixs-secret", "another-secret") + LATE.formatted("lates-secret"));
        assertThat(network.chassis("reload")).contains("Sessions reset: six\n");
        Await.value("six is told why", () -> six.birdc("show protocols"), out -> out.contains("onfiguration change"));
        bird.assertEstablishedSince(beforeTheKills);
        if (transport == Transport.SOCKET) {
            operate();
        }
        assertThat(network.get("events")
                        + Files.readString(folder.resolve("state/lc0.log"))
                        + Files.readString(folder.resolve("state/" + first + ".log")))
                .doesNotContain("-secret");
    }

    /** The commands that are the same on both transports. */
    private void operate() throws IOException {
        assertThat(network.chassis("show route 10.2.1.0/24"))
                .contains("Best: frr", "route reflector client; router id 198.18.0.3", "via 198.18.0.3");
        assertThat(network.chassis("show bgp peer bird advertised"))
                .contains("10.2.1.0/24")
                .doesNotContain(FILTERED);
        assertThat(network.get("sessions/received?peer=198.18.0.3").findValuesAsText("prefix"))
                .containsExactly("10.2.1.0/24", FILTERED);

        late.announce("10.5.0.0/24");
        Await.value("late has a route to send again", network::forwarded, table -> table.contains("10.5.0.0/24"));
        long received = network.get("sessions").at("/late/updatesReceived").asLong();
        String before = importedUpdates(late);
        network.chassis("clear late --soft");
        Await.value("late is sent its routes again", () -> importedUpdates(late), now -> !now.equals(before));
        Await.until(
                "and sends its own",
                () -> network.get("sessions").at("/late/updatesReceived").asLong() > received);

        network.chassis("clear late --message maintenance");
        Await.value(
                "late has the message",
                () -> Files.readString(folder.resolve("late/bird.log")),
                log -> log.contains("Administrative reset: \"maintenance\""));
        assertThat(network.chassis("show bgp peer late"))
                .contains("TCP-MD5")
                .containsPattern("Last error: .*maintenance");
    }

    /** Returns the namespace in which the daemons run, on the far side of the link. */
    private Namespace wire(Transport transport) throws IOException {
        Namespace far;
        if (transport == Transport.SOCKET) {
            network = new Network(
                    folder, "bgp-listen = [\"%s:179\", \"[%s]:179\"]".formatted(CHASSIS_ADDRESS, CHASSIS_IPV6));
            far = network.host();
            network.router().bridge(CHASSIS_ADDRESS);
            network.router().ip("address add " + CHASSIS_IPV6 + "/64 dev lan nodad");
            network.router().attach("peers", far, "198.18.0.2");
        } else {
            network = new Network(
                    folder,
                    "ports.p0 { tun = wire, addresses = [\"%s/24\", \"%s/64\"] }"
                            .formatted(CHASSIS_ADDRESS, CHASSIS_IPV6));
            far = network.router();
            far.ip("tuntap add wire mode tun");
            far.ip("address add 198.18.0.2/24 dev wire");
            far.ip("link set wire up");
        }
        far.ip("address add 198.18.0.3/24 dev wire");
        far.ip("address add 198.18.0.5/24 dev wire");
        far.ip("address add 2001:db8::4/64 dev wire nodad");
        return far;
    }

    /** The daemons share a namespace, and refuse a next hop that is local. So each announces one 100 above its address. */
    private void startDaemons(Namespace far) throws IOException {
        String neighbour = "neighbor " + CHASSIS_ADDRESS + " as " + CHASSIS_ASN + "; ";
        bird = new Bird(host(far, "bird", "198.18.0.2", CHASSIS_ASN), "198.18.0.2", neighbour + """
                direct; password "birds-secret"; ttl security on;
                ipv4 { import all; export all; next hop address 198.18.0.102; };
                ipv6 { import all; export all; next hop address 2001:db8::102; };""");
        frr = new Frr(host(far, "frr", "198.18.0.3", CHASSIS_ASN), """
                neighbor %s password frrs-secret
                neighbor %<s passive
                neighbor %<s route-map away out
                route-map away permit 1
                set ip next-hop 198.18.0.103
                router bgp""".formatted(CHASSIS_ADDRESS));
        six = new Bird(host(far, "six", "2001:db8::4", 65_004), "198.18.0.4", """
                neighbor %s as %d; passive; password "sixs-secret"; ttl security on;
                ipv6 { import all; export all; next hop address 2001:db8::104; };""".formatted(CHASSIS_IPV6, CHASSIS_ASN));
        late = new Bird(
                host(far, "late", "198.18.0.5", 65_005),
                "198.18.0.5",
                neighbour + "password \"lates-secret\"; ipv4 { import all; export all; };");
        for (Daemon daemon : List.of(bird, frr, six, late)) {
            daemon.start();
        }
    }

    private Host host(Namespace namespace, String name, String address, long asn) throws IOException {
        return new Host(namespace, Files.createDirectory(folder.resolve(name)), address, asn);
    }

    /** Each daemon announces this round's prefixes and withdraws the last round's, and the others must see both. */
    private void exchangeRoutes(int round) throws IOException {
        List<Daemon> owners = List.of(bird, frr, bird, six);
        List<String> now = prefixes(round);
        List<String> old = round == 0 ? List.of() : prefixes(round - 1);
        for (int i = 0; i < owners.size(); i++) {
            owners.get(i).announce(now.get(i));
            if (round > 0) {
                owners.get(i).withdraw(old.get(i));
            }
        }
        awaitRoutes("bird", bird, now, old);
        awaitRoutes("frr", frr, now.subList(0, 2), old);
        awaitRoutes("six", six, now.subList(2, 4), old);
        Await.value(
                "the card forwards both families",
                network::forwarded,
                table -> table.containsAll(now) && old.stream().noneMatch(table::contains));
        assertThat(bird.birdc("show route all " + now.get(1)))
                .contains(
                        "BGP.originator_id: 198.18.0.3",
                        "BGP.cluster_list: " + CHASSIS_ADDRESS,
                        "BGP.next_hop: 198.18.0.103");
        assertThat(frr.vtysh("show bgp ipv4 unicast " + now.get(0)))
                .contains("Originator: 198.18.0.2, Cluster list: " + CHASSIS_ADDRESS);
        assertThat(six.birdc("show route all " + now.get(2))).contains("BGP.next_hop: " + CHASSIS_IPV6);
    }

    private void awaitRoutes(String name, Daemon daemon, List<String> now, List<String> old) {
        Await.value(
                name + " has " + now + " (logs in " + folder + ")",
                daemon::routes,
                table -> now.stream().allMatch(table::contains) && old.stream().noneMatch(table::contains));
    }

    private static List<String> prefixes(int round) {
        return List.of("10.%d.0.0/24", "10.%d.1.0/24", "2001:db8:a%d::/48", "2001:db8:b%d::/48").stream()
                .map(pattern -> pattern.formatted(round))
                .toList();
    }

    /** Returns the active engine. */
    private String awaitMirrored(int sessions) {
        Await.value(
                sessions + " sessions are mirrored (logs in " + folder + ")",
                () -> network.get("sessions"),
                all -> all.findValuesAsText("protection").stream()
                                        .filter("mirrored"::equals)
                                        .count()
                                == sessions
                        && all.findValuesAsText("state").stream().allMatch("established"::equals));
        Await.until(
                "every node is heard",
                () -> network.get("configuration").path("nodes").size() == 3);
        JsonNode ready = Await.value(
                "a standby is ready",
                () -> network.get("redundancy"),
                status -> status.path("switchoverReady").asBoolean());
        return ready.path("active").asText();
    }

    /** The daemons give their times in whole seconds, which FRR may round up. */
    private static Instant nextSecond() {
        long start = Instant.now().getEpochSecond();
        return Await.value("the clock has moved on", Instant::now, now -> now.getEpochSecond() > start);
    }

    private static String importedUpdates(Bird daemon) throws IOException {
        return daemon.birdc("show protocols all chassis")
                .lines()
                .filter(line -> line.contains("Import updates"))
                .findFirst()
                .orElseThrow();
    }
}
