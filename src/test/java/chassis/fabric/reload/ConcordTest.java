package chassis.fabric.reload;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.config.ChassisConfig;
import chassis.config.Revision;
import chassis.fabric.StartException;
import chassis.fabric.status.ConfigurationStatus;
import chassis.testing.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The agreement among three nodes, each with a file of its own. The engine re0 is active. */
class ConcordTest {
    private static final String BASE = Loopback.chassis("%s");
    private static final String PEER = "bgp.peers.a { address = 127.0.0.2, asn = 65001, import = all, export = all }";

    @TempDir
    Path folder;

    private final Map<String, Member> nodes = new TreeMap<>();
    private long nowMillis;

    @Test
    void aNodeThatWasDownFetchesTheReloadAndSaysThatItsFileIsOlder() throws IOException {
        start("re0", "");
        start("lc0", "");
        reload(1, PEER);
        Member late = start("re1", "");
        settle();

        assertThat(late.applied)
                .singleElement()
                .satisfies(next -> assertThat(next.peers()).containsOnlyKeys("a"));
        assertThat(late.applied.get(0).stateDir()).isEqualTo(folder.resolve("re1/state"));
        assertThat(late.events).hasSize(2);
        assertThat(late.events.get(0)).contains("took re0's (generation 1): peer a added");
        assertThat(late.events.get(1)).contains("its file", "differs: peer a removed");
        assertThat(status().agreed()).isTrue();
        assertThat(status().nodes().get("re1").fileDiffers()).isEqualTo("peer a removed");

        Files.writeString(late.file, BASE.formatted(PEER));
        settle();
        assertThat(status().nodes().get("re1").fileDiffers()).isNull();
    }

    @Test
    void aRestartWithANewerFileChangesNothing() throws IOException {
        Member active = start("re0", "");
        Member newer = start("re1", PEER);
        settle();

        assertThat(active.applied).isEmpty();
        assertThat(newer.concord.running().chassis().peers()).isEmpty();
        assertThat(status().nodes().get("re1").fileDiffers()).isEqualTo("peer a added");
    }

    @Test
    void aCardAloneCarriesAReloadThroughTheLossOfAllEngines() throws IOException {
        start("lc0", "");
        reload(1, PEER);
        Member engine = start("re0", "");
        settle();

        assertThat(engine.concord.running().chassis().peers()).containsOnlyKeys("a");
        assertThat(status().generation()).isOne();
    }

    @Test
    void aNodeThatCannotFollowSaysSoOnceAndUntilTheOthersDo() throws IOException {
        start("re0", "");
        Member odd = start("re1", "redundancy.socket-buffer = 1MiB");
        settle();

        assertThat(odd.applied).isEmpty();
        assertThat(odd.events).singleElement().asString().contains("re1 disagrees", "redundancy.socket-buffer");
        assertThat(status().agreed()).isFalse();
        assertThat(status().nodes().get("re1").disagreement()).contains("only a restart can change");

        start("re0", "redundancy.socket-buffer = 1MiB");
        settle();
        assertThat(status().agreed()).isTrue();
        assertThat(odd.concord.stamp().disagreement()).isNull();
    }

    @Test
    void anOfferChangesNothingAndAPartOfTheNodeMayRefuseIt() throws IOException {
        Member card = start("lc0", "");
        byte[] next = revision("next", PEER).pack();
        assertThat(card.concord.offer(next).refusal()).isNull();
        card.refuses = true;

        assertThat(card.concord.offer(next).refusal()).isEqualTo("its port is taken");
        assertThat(card.applied).isEmpty();
    }

    @Test
    void ofTwoReloadsAtOnceTheOvertakenOneIsNotApplied() throws IOException {
        Member card = start("lc0", "");
        Revision first = revision("first", PEER);
        Revision second = revision("second", PEER.replace("65001", "65002"));
        card.concord.offer(first.pack());
        card.concord.offer(second.pack());

        assertThat(card.concord.commit(1, first.fingerprint()).runsIt()).isFalse();
        assertThat(card.concord.commit(1, second.fingerprint()).runsIt()).isTrue();
        assertThat(card.applied).hasSize(1);
    }

    @Test
    void aSilentNodeNoLongerCounts() throws IOException {
        start("re0", "");
        start("re1", "redundancy.topology = ring");
        settle();
        nodes.remove("re1");
        settle();

        assertThat(status().nodes()).containsOnlyKeys("re0");
        assertThat(status().agreed()).isTrue();
    }

    private ConfigurationStatus status() {
        return nodes.get("re0").concord.status();
    }

    private Member start(String name, String more) throws IOException {
        nodes.put(name, new Member(name, revision(name, more)));
        return nodes.get(name);
    }

    private Revision revision(String owner, String more) throws IOException {
        Path file = Files.createDirectories(folder.resolve(owner)).resolve("chassis.conf");
        return Revision.read(Files.writeString(file, BASE.formatted(more)));
    }

    private void reload(long generation, String more) throws IOException {
        Revision next = revision("operator", more);
        for (Member node : nodes.values()) {
            assertThat(node.concord.offer(next.pack()).refusal()).isNull();
            assertThat(node.concord.commit(generation, next.fingerprint()).runsIt())
                    .isTrue();
        }
    }

    private void settle() {
        for (long end = nowMillis + 2 * Concord.FRESH_MILLIS; nowMillis < end; nowMillis += 500) {
            nodes.forEach((name, node) -> {
                String source = node.concord.tick(name.equals("re0"), nowMillis);
                if (source != null && nodes.containsKey(source)) {
                    Concord other = nodes.get(source).concord;
                    node.concord.fetched(other.stamp(), other.running().pack());
                }
                nodes.values().stream()
                        .filter(other -> other != node)
                        .forEach(other -> other.concord.heard(node.concord.stamp(), nowMillis));
            });
        }
    }

    private static final class Member implements Participant {
        final List<ChassisConfig> applied = new ArrayList<>();
        final List<String> events = new ArrayList<>();
        final Path file;
        final Concord concord;
        boolean refuses;

        Member(String name, Revision revision) {
            file = revision.files().get(0);
            concord = new Concord(
                    name, revision, new OwnFile(file, revision), this, (kind, subject, text) -> events.add(text));
        }

        @Override
        public void check(ChassisConfig next) throws StartException {
            if (refuses) {
                throw new StartException("its port is taken");
            }
        }

        @Override
        public void apply(ChassisConfig next) {
            applied.add(next);
        }
    }
}
