package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.api.ApiException;
import chassis.api.ApiServer;
import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.fabric.status.RibPage;
import chassis.mrt.MrtReader;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.testing.Await;
import chassis.testing.LocalChassis;
import chassis.testing.Needs;
import chassis.testing.Output;
import chassis.testing.PlainPeer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RibDumpTest {
    private static final IpAddress ID = IpAddress.parse("192.0.2.1");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"rib.mrt", "rib.gz", "rib.bz2"})
    void bgpdumpReadsBothFamilies(String name) throws IOException {
        List<RibPage> pages = List.of(
                page(1, 1, source("192.0.2.2", 65001, "10.0.0.0/8"), source("192.0.2.3", 4_200_000_000L, "10.0.0.0/8")),
                page(1, RibPage.END, source("2001:db8::2", 65002, "2001:db8:1::/48")));
        assertThat(RibDump.write(cursor -> pages.get((int) cursor), folder.resolve(name)))
                .isEqualTo(new RibDump.Written(3, 2, 3));
        assertThat(bgpdump(folder.resolve(name)))
                .containsExactly(
                        "192.0.2.2|65001|10.0.0.0/8|65001 64500|IGP|192.0.2.2|0|7|1:2|NAG||",
                        "192.0.2.3|4200000000|10.0.0.0/8|4200000000 64500|IGP|192.0.2.3|0|7|1:2|NAG||",
                        "2001:db8::2|65002|2001:db8:1::/48|65002 64500|IGP|2001:db8::2|0|7|1:2|NAG||");
    }

    @Test
    void aSwitchoverStartsItAgainAndAPrefixOnTwoPagesIsWrittenOnce() throws Exception {
        Iterator<RibPage> pages = List.of(
                        page(1, 5, source("192.0.2.2", 1, "10.1.0.0/16")),
                        page(2, RibPage.END, source("192.0.2.2", 1, "10.2.0.0/16")),
                        page(2, 5, source("192.0.2.2", 1, "10.3.0.0/16")),
                        page(2, RibPage.END, source("192.0.2.2", 1, "10.3.0.0/16")))
                .iterator();
        RibDump.write(cursor -> pages.next(), folder.resolve("rib"));
        assertThat(prefixes(folder.resolve("rib"))).containsExactly(Prefix.parse("10.3.0.0/16"));
    }

    @Test
    void aDumpThatFailsLeavesTheOldFileAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("rib"), "old");
        AtomicLong epoch = new AtomicLong();
        assertThatThrownBy(() -> RibDump.write(cursor -> page(epoch.incrementAndGet(), 1), file))
                .isInstanceOf(ApiException.class);
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("rib");
    }

    @Test
    void aRunningChassisIsDumped() throws Exception {
        try (LocalChassis chassis = new LocalChassis(folder, 1, "redundancy.failure-timeout = 2s")) {
            chassis.start("lc0", "re0");
            Await.until("re0 is active", () -> chassis.status("lc0").active() != null);
            try (ApiServer api = ApiServer.start(chassis.config(), "lc0", chassis.node("lc0"));
                    PlainPeer peer = new PlainPeer(chassis)) {
                List<Prefix> announced = List.of(peer.announce(), peer.announce());
                Path file = folder.resolve("rib.gz");
                assertThat(Commands.run("mrt dump -c " + folder.resolve("chassis.conf"), file)
                                .success())
                        .contains("2 routes for 2 prefixes");
                assertThat(prefixes(file)).isEqualTo(announced);
            }
        }
    }

    private static List<Prefix> prefixes(Path file) throws Exception {
        List<Prefix> prefixes = new ArrayList<>();
        assertThat(MrtReader.read(file, route -> prefixes.add(route.prefix())).warnings())
                .isEmpty();
        return prefixes;
    }

    private static List<String> bgpdump(Path file) throws IOException {
        return Output.of(List.of(Needs.program("bgpdump", "bgpdump").toString(), "-m", file.toString()))
                .success()
                .lines()
                .map(line -> line.replaceFirst("^TABLE_DUMP2\\|[0-9]+\\|B\\|", ""))
                .toList();
    }

    private static RibPage page(long epoch, long next, RibPage.Source... sources) {
        return new RibPage(ID, epoch, List.of(sources), next);
    }

    private static RibPage.Source source(String address, long asn, String prefix) {
        IpAddress peer = IpAddress.parse(address);
        UpdateWriter writer = UpdateWriter.canonical(peer.family());
        writer.announce(
                Prefix.parse(prefix),
                PathAttributes.of(peer, asn, 64500)
                        .edit()
                        .put(AttributeType.MULTI_EXIT_DISC, new byte[] {0, 0, 0, 7})
                        .put(AttributeType.COMMUNITIES, new byte[] {0, 1, 0, 2})
                        .build(peer));
        return new RibPage.Source(address, peer, asn, ID, writer.finish());
    }
}
