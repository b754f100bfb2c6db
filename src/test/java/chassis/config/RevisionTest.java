package chassis.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.testing.Loopback;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RevisionTest {
    private static final String BASE = Loopback.chassis("""
            include "peers.conf"
            bgp.prefix-lists.own { file = own.txt }
            bgp.policies.own.rules = [{ match.prefix-list = own, action = accept }]
            %s""");

    @TempDir
    Path root;

    private Path folder;

    @BeforeEach
    void write() throws IOException {
        folder = Files.createDirectory(root.resolve("conf"));
        Files.writeString(folder.resolve("own.txt"), "10.0.0.0/8\n");
        Files.writeString(
                folder.resolve("peers.conf"),
                "bgp.peers.a { address = 127.0.0.2, asn = 1.10, password = hunter2, import = own, export = all }");
    }

    @Test
    void anotherHostReadsItWithNoneOfTheFilesAndWithItsOwnPaths() throws IOException {
        Files.writeString(folder.resolve("api.token"), "the-senders-own-token");
        Path token = Files.writeString(root.resolve("other.token"), "the-receivers-own-token");
        Revision sent = read("api { token-file = api.token, hosts = [router.example] }");
        byte[] packed = sent.pack();
        MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);

        HostPaths paths = new HostPaths(root.resolve("elsewhere"), token, null);
        Revision received = Revision.unpack(packed, paths);

        assertThat(received.fingerprint()).isEqualTo(sent.fingerprint());
        assertThat(received.chassis().peers()).isEqualTo(sent.chassis().peers());
        assertThat(HostPaths.of(received.chassis())).isEqualTo(paths);
        assertThat(received.chassis().node("re0").apiAccess().hosts()).containsExactly("router.example");
        assertThat(text(packed) + text(received.pack())).contains("10.0.0.0/8").doesNotContain("own-token");
    }

    @Test
    void commentsLayoutAndHostPathsAreNoDifference() throws IOException {
        Revision first = read("");
        Files.writeString(folder.resolve("own.txt"), "  10.0.0.0/8  # ours\r\n");
        Revision second = read("# a comment\r\nstate-dir = other");

        assertThat(second.fingerprint()).isEqualTo(first.fingerprint());
        assertThat(second.hostKeysDifferingFrom(first)).containsExactly("state-dir");
    }

    @Test
    void anEmptyListDiffersFromNone() throws IOException {
        Revision noRoute = read("bgp.policies.own.rules = [{ match.prefix = [], action = accept }]");
        Revision everyRoute = read("bgp.policies.own.rules = [{ action = accept }]");

        assertThat(noRoute.fingerprint()).isNotEqualTo(everyRoute.fingerprint());
    }

    @Test
    void aListInAFileIsPartOfIt() throws IOException {
        Revision first = read("");
        Files.writeString(folder.resolve("own.txt"), "10.0.0.0/9\n");
        Revision second = read("");

        assertThat(second.fingerprint()).isNotEqualTo(first.fingerprint());
        assertThat(Differences.between(first, second).changes())
                .containsExactly("peer a changed through its group or a policy", "the list in own.txt changed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bgp.peers.a.password = swordfish                 | peer a changed in password      |
            bgp.peers.a.asn = 1.1                            | peer a changed in asn           |
            bgp.peers.a = null                               | peer a removed                  |
            bgp.retention.stale-time = 10s                   | bgp.retention.stale-time changed |
            line-cards.lc0.bindings.rtm = [re1, re0]         | line-cards.lc0.bindings.rtm changed |
            asn = AS65000, redundancy.socket-buffer = 4MiB   |                                 |
            asn = 65009                                      |                                 | asn
            redundancy.topology = ring                       |                                 | redundancy.topology
            line-cards.lc0.bgp-listen = "127.0.0.1:1179"     |                                 | line-cards.lc0.bgp-listen
            links = [[lc0, re0], [re0, re1]]                 |                                 | links
            faults = [{at = 1s, fault = kill, target = re0}] |                                 | faults
            """)
    void namesWhatAReloadChangesAndWhatNeedsARestart(String line, String change, String key) throws IOException {
        Differences differences = Differences.between(read(""), read(line));

        assertThat(String.join(";", differences.changes())).isEqualTo(change == null ? "" : change);
        assertThat(differences.restartKeys()).isEqualTo(key == null ? "" : key);
    }

    @Test
    void aDamagedCopyIsRefused() throws IOException {
        Revision revision = read("");
        byte[] cut = Arrays.copyOf(revision.pack(), 100);

        assertThatThrownBy(() -> Revision.unpack(cut, HostPaths.of(revision.chassis())))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("damaged");
    }

    private Revision read(String more) throws IOException {
        return Revision.read(Files.writeString(folder.resolve("chassis.conf"), BASE.formatted(more)));
    }

    private static String text(byte[] packed) throws IOException {
        return new String(new GZIPInputStream(new ByteArrayInputStream(packed)).readAllBytes(), StandardCharsets.UTF_8);
    }
}
