package chassis.interop;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.api.ApiClient;
import chassis.bgp.wire.UpdateWriter;
import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.fabric.status.SessionStatus;
import chassis.lab.process.NodeProcess;
import chassis.mrt.MrtException;
import chassis.mrt.MrtPeer;
import chassis.mrt.MrtReader;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.testing.Await;
import chassis.testing.Loopback;
import chassis.testing.Needs;
import chassis.testing.Output;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every peer of two RouteViews dumps sends its table to the chassis and to BIRD, on loopback. BIRD's choices are read from
 * its command line. The chassis's are what an iBGP peer is sent, in which the next hop names the winner.
 */
class BestPathInteropTest {
    private static final List<String> DUMPS =
            List.of("data/rib/routeviews.rib.20140523.part.gz", "data/rib/routeviews.rib6.20151101.firstMB.bz2");
    private static final long ASN = 4_200_000_000L;
    private static final IpAddress OBSERVER = IpAddress.parse("127.0.0.2");
    private static final Pattern BIRDS_BEST = Pattern.compile("(?m)^(\\S+/\\d+) +\\w+ \\[(\\w+) ");

    /** BIRD's defaults prefer no older route either, but compare MEDs in the order of arrival. */
    private static final String BIRD = """
            router id 192.0.2.1;
            protocol device {}
            template bgp feed {
              local 127.0.0.1 port %d as 4200000000;
              strict bind; multihop; passive; hold time 0;
              deterministic med on; prefer older off; med metric off; default bgp_med 0;
              ipv4 { import all; export none; };
              ipv6 { import all; export none; };
            }
            """;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private final Map<String, Source> sources = new LinkedHashMap<>();
    private final Map<String, NodeProcess> nodes = new HashMap<>();
    private final List<AutoCloseable> running = new ArrayList<>();
    private final Set<Prefix> prefixes = new HashSet<>();
    private int announced;
    private Feeder observer;

    /** One of the collector's peers, in one family. Its routes get a next hop that no other's have. */
    private static final class Source {
        final String name;
        final long asn;
        final IpAddress address;
        final IpAddress routerId;
        final IpAddress nextHop;
        final UpdateWriter table;
        final List<Feeder> sessions = new ArrayList<>();

        Source(int number, MrtPeer peer, Family family) {
            name = "p" + number;
            asn = peer.asn();
            address = IpAddress.parse("127.0.1." + number);
            // In another order than the addresses, and with some ties, so that both of the last steps decide.
            routerId = IpAddress.parse("10.0.0." + (1 + number * 17 % 29));
            nextHop = IpAddress.parse((family == Family.IPV4 ? "198.18.0." : "2001:db8::") + number);
            table = new UpdateWriter(family, true);
        }

        void flush() throws IOException {
            byte[] messages = table.finish();
            for (Feeder session : sessions) {
                session.send(messages);
            }
        }
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable part : running) {
            part.close();
        }
    }

    @Test
    void theChassisChoosesAsBirdDoesBeforeAndAfterAKill() throws Exception {
        Path program = Needs.program("bird", "bird2");
        for (String dump : DUMPS) {
            read(Needs.shared(dump));
        }
        assertThat(announced).isGreaterThan(400_000);
        ChassisConfig chassis = startChassis();
        Endpoint card = chassis.node("lc0").bgpListen();
        Endpoint bird = startBird(program);
        ApiClient api = new ApiClient(chassis.node("lc0"));
        Await.until("a standby is ready", () -> api.redundancy().switchoverReady());
        observer = new Feeder(OBSERVER, ASN, OBSERVER, card);
        running.add(observer);
        for (Source source : sources.values()) {
            for (Endpoint router : List.of(card, bird)) {
                source.sessions.add(new Feeder(source.address, source.asn, source.routerId, router));
            }
            running.addAll(source.sessions);
            source.flush();
        }
        Map<Prefix, String> before = awaitSameChoices(api, announced);
        assertThat(before).hasSize(prefixes.size());

        Await.until("every session is mirrored", () -> api.redundancy().switchoverReady());
        String active = api.redundancy().active();
        nodes.get(active).kill();
        Await.value("the other takes over", () -> api.redundancy().active(), now -> now != null && !now.equals(active));
        assertThat(awaitSameChoices(api, announced)).isEqualTo(before);

        // With every winner withdrawn, the new active engine must choose again among the paths that it mirrored.
        before.forEach((prefix, winner) -> sources.get(winner).table.withdraw(prefix));
        for (Source source : sources.values()) {
            source.flush();
        }
        Map<Prefix, String> after = awaitSameChoices(api, announced - prefixes.size());
        assertThat(after).hasSizeGreaterThan(prefixes.size() * 9 / 10);
        assertThat(Collections.disjoint(before.entrySet(), after.entrySet())).isTrue();
        assertThat(observer.ended()).isFalse();
        assertThat(sources.values())
                .allSatisfy(source -> assertThat(source.sessions).noneMatch(Feeder::ended));
    }

    private void read(Path dump) throws MrtException {
        Map<MrtPeer, Source> byPeer = new HashMap<>();
        MrtReader.read(dump, route -> {
            Source source = byPeer.computeIfAbsent(route.peer(), peer -> {
                Source added =
                        new Source(sources.size() + 1, peer, route.prefix().family());
                sources.put(added.name, added);
                return added;
            });
            announced++;
            prefixes.add(route.prefix());
            source.table.announce(route.prefix(), route.attributes().edit().build(source.nextHop));
        });
    }

    private ChassisConfig startChassis() throws IOException {
        StringBuilder lines = new StringBuilder("""
                asn = %d
                redundancy.failure-timeout = 2s
                line-cards.lc0.bgp-listen = "%s"
                bgp.groups.all { passive = on, families = [ipv4, ipv6], next-hop = "2001:db8:ffff::1" }
                bgp.peers.observer { group = all, address = %s, asn = %1$d, import = none, export = all }
                """.formatted(ASN, Loopback.endpoint(), OBSERVER));
        sources.values()
                .forEach(source -> lines.append(
                        "bgp.peers.%s { group = all, address = %s, asn = %d, import = all, export = none }\n"
                                .formatted(source.name, source.address, source.asn)));
        Path file = Files.writeString(folder.resolve("chassis.conf"), Loopback.chassis(lines.toString()));
        ChassisConfig chassis = Configuration.read(file).chassis();
        for (String name : chassis.nodes().keySet()) {
            nodes.put(name, NodeProcess.start(name, file, folder.resolve(name + ".log")));
            running.add(nodes.get(name));
        }
        return chassis;
    }

    private Endpoint startBird(Path program) throws IOException {
        Endpoint listen = Endpoint.parse(Loopback.endpoint());
        StringBuilder text = new StringBuilder(BIRD.formatted(listen.port()));
        sources.values()
                .forEach(source -> text.append("protocol bgp %s from feed { neighbor %s as %d; }\n"
                        .formatted(source.name, source.address, source.asn)));
        Path file = Files.writeString(folder.resolve("bird.conf"), text);
        Process bird = new ProcessBuilder(
                        "timeout",
                        "5m",
                        program.toString(),
                        "-d",
                        "-c",
                        file.toString(),
                        "-s",
                        folder.resolve("bird.ctl").toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("bird.log").toFile())
                .start();
        running.add(() -> {
            bird.destroy();
            bird.waitFor();
        });
        Await.until("BIRD listens", () -> birdc("show protocols").split("Passive", -1).length == sources.size() + 1);
        return listen;
    }

    /** Waits until both routers hold this many paths and agree. Returns the winner for each prefix. */
    private Map<Prefix, String> awaitSameChoices(ApiClient api, int paths) {
        Await.value(
                "BIRD has " + paths + " paths",
                () -> birdc("show route count"),
                count -> count.contains("Total: " + paths + " of"));
        Await.value(
                "the chassis has " + paths + " paths (logs in " + folder + ")",
                () -> api.sessions().values().stream()
                        .mapToInt(SessionStatus::accepted)
                        .sum(),
                count -> count == paths);
        Map<Prefix, String> birds = Await.value("BIRD lists its choices", this::birdsChoices, choices -> true);
        Await.value("the chassis chooses the same", () -> disagreements(birds), List::isEmpty);
        return birds;
    }

    private Map<Prefix, String> birdsChoices() throws IOException {
        Map<Prefix, String> choices = new HashMap<>();
        Matcher best = BIRDS_BEST.matcher(birdc("show route primary"));
        while (best.find()) {
            choices.put(Prefix.parse(best.group(1)), best.group(2));
        }
        return choices;
    }

    /** The first few. */
    private List<String> disagreements(Map<Prefix, String> birds) {
        Map<Prefix, IpAddress> expected = Maps.transformValues(birds, name -> sources.get(name).nextHop);
        Map<Prefix, IpAddress> sent = Map.copyOf(observer.nextHops());
        return Sets.union(expected.keySet(), sent.keySet()).stream()
                .filter(prefix -> !Objects.equals(expected.get(prefix), sent.get(prefix)))
                .limit(10)
                .map(prefix -> prefix + ": BIRD " + expected.get(prefix) + ", the chassis " + sent.get(prefix))
                .toList();
    }

    private String birdc(String command) throws IOException {
        return Output.of(List.of(
                        Needs.program("birdc", "bird2").toString(),
                        "-s",
                        folder.resolve("bird.ctl").toString(),
                        command))
                .success();
    }
}
