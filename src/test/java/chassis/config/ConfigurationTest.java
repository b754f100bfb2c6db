package chassis.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.bgp.policy.Policy;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationTest {
    private static final String BASE = """
            chassis {
              asn = 65000, router-id = 192.0.2.1
              engines.re0 { fabric = "127.0.0.1:25520", api = "127.0.0.1:8520" }
              line-cards.lc0 { fabric = "127.0.0.1:25530", api = "127.0.0.1:8530" }
              bgp.peers.a { address = 192.0.2.2, asn = 65001, import = all, export = all }
              %s
            }
            """;

    @TempDir
    Path folder;

    @Test
    void fillsInTheDefaults() throws IOException {
        Configuration configuration = read("");
        ChassisConfig chassis = configuration.chassis();
        assertThat(configuration.warnings()).isEmpty();
        assertThat(chassis.stateDir()).isEqualTo(folder.resolve("state"));
        assertThat(chassis.convergenceTimer()).hasSeconds(120);
        assertThat(chassis.tableRecovery()).isEqualTo(TableRecovery.SWEEP);
        assertThat(chassis.bgp().retention())
                .isEqualTo(new RetentionConfig(true, false, false, Duration.ofSeconds(120)));
        assertThat(chassis.hasControlChannel("lc0")).isFalse();
        assertThat(chassis.redundancy())
                .isEqualTo(new RedundancyConfig(
                        RedundancyConfig.Topology.STAR,
                        true,
                        Duration.ofMillis(500),
                        null,
                        32 << 20,
                        Duration.ofSeconds(60),
                        new BufferConfig(4 << 20, 0, 75, 25),
                        new LifeSupportConfig(
                                true, false, List.of(), null, Duration.ofSeconds(2), Duration.ofMinutes(5))));
        assertThat(chassis.peers().get("a"))
                .isEqualTo(new PeerConfig(
                        "a",
                        IpAddress.parse("192.0.2.2"),
                        179,
                        65001,
                        "lc0",
                        false,
                        Policy.ALL,
                        Policy.ALL,
                        Duration.ofSeconds(90),
                        Duration.ofSeconds(30),
                        null,
                        Duration.ofSeconds(120),
                        null,
                        new PeerRouting(
                                List.of(Family.IPV4), List.of(), false, false, 4_000_000, Duration.ofMinutes(5), true),
                        PeerSecurity.NONE,
                        null));
    }

    @Test
    void readsEveryRecoveryKey() throws IOException {
        ChassisConfig chassis = read("""
                engines.re0.failover-port = 1180
                line-cards.lc0.bgp-listen = "127.0.0.1:1179"
                forwarding { convergence-timer = 7s, recovery = Swap }
                bgp.retention { transport = off, hold-timer = on, forced-reset = on, stale-time = 5m }
                bgp.peers.a { graceful-restart = off, graceful-failover = on, failover-time = 30s }
                bgp.peers.b { address = 192.0.2.3, asn = 65002, restart-time = 4095s, failover-time = 30s }
                """).chassis();
        assertThat(chassis.node("re0").failoverPort()).isEqualTo(1180);
        assertThat(chassis.hasControlChannel("lc0")).isTrue();
        assertThat(chassis.convergenceTimer()).hasSeconds(7);
        assertThat(chassis.tableRecovery()).isEqualTo(TableRecovery.SWAP);
        assertThat(chassis.bgp().retention()).isEqualTo(new RetentionConfig(false, true, true, Duration.ofMinutes(5)));
        assertThat(chassis.peers().get("a").restartTime()).isNull();
        assertThat(chassis.peers().get("a").failoverTime()).hasSeconds(30);
        assertThat(chassis.peers().get("b").restartTime()).hasSeconds(4095);
        assertThat(chassis.peers().get("b").failoverTime()).isNull();
    }

    @Test
    void readsEveryRedundancyKey() throws IOException {
        RedundancyConfig redundancy = read("""
                redundancy {
                  topology = Ring, non-stop-routing = OFF, failure-timeout = 1.5 s, next-in-command = re0
                  sync-log = 1GiB, checkpoint-interval = off, socket-buffer = 64K, emergency-buffer = 32KiB
                  high-watermark = 90%, low-watermark = 10, life-support = false, life-support-policy = critical
                  critical-prefixes = [10.0.0.0/8], life-support-timer = 9s, mirror-back-off = 1s, max-mirror-back-off = 1h
                }""").chassis().redundancy();
        assertThat(redundancy)
                .isEqualTo(new RedundancyConfig(
                        RedundancyConfig.Topology.RING,
                        false,
                        Duration.ofMillis(1500),
                        "re0",
                        1 << 30,
                        Duration.ZERO,
                        new BufferConfig(64 << 10, 32 << 10, 90, 10),
                        new LifeSupportConfig(
                                false,
                                true,
                                List.of(Prefix.parse("10.0.0.0/8")),
                                Duration.ofSeconds(9),
                                Duration.ofSeconds(1),
                                Duration.ofHours(1))));
    }

    @ParameterizedTest
    @CsvSource({
        "65001, 65001",
        "AS65001, 65001",
        "as 65001, 65001",
        "1.10, 65546",
        "1.1, 65537",
        "4200000001, 4200000001"
    })
    void readsAsNumbersAsTyped(String typed, long asn) throws IOException {
        assertThat(read("bgp.peers.a.asn = " + typed).chassis().peers().get("a").asn())
                .isEqualTo(asn);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            redundancy.topolgy = ring                  | did you mean "topology"?
            bgp.peers.b { adress = 192.0.2.3 }         | did you mean "address"?
            bgp.peers.b { asn = 1 }                    | the key "address" is missing
            bgp.peers.b { address = 192.0.2.2, asn = 1 } | the peer a already has 192.0.2.2 on lc0
            bgp.peers."a b" {}                         | cannot be a name
            bgp.peers.a.address = 192.0.2.256          | is not an IP address
            bgp.peers.a.address = 224.0.0.5            | is not the address of a host
            bgp.peers.a.address = 2001:db8::1          | write "2001:db8::1"
            bgp.peers.a.asn = 0                        | is not an AS number
            bgp.peers.a.asn = 4294967296               | is not an AS number
            bgp.peers.a.asn = 1.65536                  | is not an AS number
            bgp.peers.a.asn = 23456                    | is reserved
            bgp.peers.a.line-card = lc1                | no line card is named "lc1"; did you mean "lc0"?
            bgp.peers.a.passive = true                 | give lc0 a bgp-listen address
            bgp.peers.a.hold-time = 90                 | write 90s for seconds
            bgp.peers.a.hold-time = 2s                 | from 3s to 65535s
            bgp.peers.a.send-hold-time = 90s           | longer than the hold time
            bgp.peers.a.import = “all”                 | curly quotes
            bgp.peers.a.import = [all]                 | must be a single value
            bgp.peers.a.export = some                  | choose from all, none
            engines.re0.api = 127.0.0.1:8520           | write "127.0.0.1:8520"
            engines.re0.api = "0.0.0.0:8520"           | loopback only
            engines.re0.fabric = "0.0.0.0:25520"       | cannot be 0.0.0.0
            line-cards.lc0.api = "127.0.0.1:8520"      | already used by re0 on line 3
            line-cards.re0 {}                          | an engine is also named re0
            rip.line-card = lc0                        | RIP has nowhere to run
            redundancy = on                            | must be a block
            redundancy.failure-timeout = 299ms         | from 300ms
            redundancy.socket-buffer = 1KiB            | from 64KiB to 256MiB
            redundancy.high-watermark = 20             | low-watermark (25) must be below
            redundancy.next-in-command = lc0           | no engine is named
            redundancy.critical-prefixes = [10.0.0.1/8] | write 10.0.0.0/8
            faults = [{ at = 1s, fault = kil, target = re0 }] | did you mean "kill"?
            faults = [{ at = 1s, fault = kill, target = re7 }] | no node is named
            faults = [{ fault = kill, target = re0 }]  | the key "at" is missing
            faults = [{ at = 1s, fault = kill, target = re0, for = 1s }] | unknown key "for"
            faults = [{ at = 1s, fault = drop, target = lc0, share = 1 }] | acts on an engine
            faults = [{ at = 1s, fault = drop, target = re0, share = 2 }] | from 0 to 1
            faults = [{ at = 1s, fault = crash, target = lc0 }] | write lc0/transport or lc0/np
            faults = [{ at = 1s, fault = crash, target = lc0/bgp }] | choose from transport, np
            faults = [{ at = 1s, fault = crash, target = lc0/transprot }] | did you mean "transport"?
            faults = [{ at = 1s, fault = crash, target = re7/bgp }] | no node is named "re7"
            faults = [{ at = 1s, fault = kill, target = re0/bgp }] | the fault for one process is crash
            bgp.peers.a.restart-time = 4096s           | from 1s to
            bgp.peers.a.failover-time = 1500ms         | must be whole seconds
            bgp.peers.a.graceful-failover = on         | give lc0 a bgp-listen address
            bgp.retention.transprot = off              | did you mean "transport"?
            bgp.retention.stale-time = 0               | from 1s to
            forwarding.recovery = swop                 | did you mean "swap"?
            engines.re0.failover-port = 65536          | from 1 to 65535
            line-cards.lc0.failover-port = 1180        | unknown key "failover-port"
            engines.re0.failover-port = 1179, line-cards.lc0.bgp-listen = "127.0.0.1:1179" | already used by lc0
            engines.re1 { fabric = "127.0.0.1:1", api = "127.0.0.1:2" }, engines.re0.failover-port = 9 | give every engine
            engines { re0.failover-port = 9, re1 { fabric = "127.0.0.1:1", api = "127.0.0.1:2", failover-port = 9 } } | of its own
            asn = = 1                                  | '='
            """)
    void namesTheLineAndTheFix(String line, String fix) {
        assertThatThrownBy(() -> read(line))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(folder.resolve("chassis.conf") + ":6: ")
                .hasMessageContaining(fix);
    }

    @Test
    void warnsOfWhatMaySurprise() throws IOException {
        Configuration configuration = read("""
                bgp.peers.b { address = 192.0.2.3, asn = 1, export = none, graceful-restart = true }
                engines.re0.fabric = "192.0.2.1:25520", fabric.tls = off
                """);
        assertThat(configuration.chassis().peers().get("b").importPolicy()).isEqualTo(Policy.NONE);
        assertThat(configuration.warnings())
                .satisfiesExactly(
                        warning -> assertThat(warning).contains(":7: ", "no authentication"),
                        warning -> assertThat(warning).contains(":6: ", "b.import", "RFC 8212"));
    }

    @Test
    void sortsFaultsByTime() throws IOException {
        assertThat(read("""
                faults = [{ at = 9s, fault = slow, target = re0, bytes-per-second = 2KiB }
                          { at = 1s, fault = partition, target = re0 }]""").faults())
                .containsExactly(
                        new ScheduledFault(Duration.ofSeconds(1), new Fault.Partition("re0", Set.of("lc0"))),
                        new ScheduledFault(Duration.ofSeconds(9), new Fault.Slow("re0", 2048)));
    }

    @Test
    void takesPeersUpToTheLimit() throws IOException {
        String peers = IntStream.range(1, 4096)
                .mapToObj(i -> "p%d { address = 10.0.%d.%d, asn = 1 }\n".formatted(i, i / 256, i % 256))
                .collect(Collectors.joining("", "bgp.peers {\n", "}\n"));
        assertThat(read(peers).chassis().peers()).hasSize(4096);
        assertThatThrownBy(() -> read(peers + "bgp.peers.more {}")).hasMessageContaining("limit of 4096");
    }

    @Test
    void defaultsKeepTheUsersLines() throws IOException {
        Path file = Files.writeString(folder.resolve("scenario.conf"), "\nengines {\n  re0 {}\n}\n");
        Section engine = HoconFile.read(file)
                .withDefaults(Map.of("engines", Map.of("re0", Map.of("api", "127.0.0.1:1"))))
                .section("engines")
                .section("re0");
        assertThat(engine.get("api").endpoint().port()).isOne();
        assertThatThrownBy(() -> engine.get("fabric")).hasMessageStartingWith(file + ":3: engines.re0: ");
    }

    private Configuration read(String more) throws IOException {
        return Configuration.read(Files.writeString(folder.resolve("chassis.conf"), BASE.formatted(more)));
    }
}
