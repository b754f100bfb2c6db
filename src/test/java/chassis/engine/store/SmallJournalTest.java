package chassis.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import chassis.redundancy.overlay.Protocol;
import chassis.redundancy.overlay.ProtocolCheckpoint;
import chassis.redundancy.overlay.Recording;
import chassis.testing.Await;
import com.google.common.io.MoreFiles;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmallJournalTest {
    private static final int MIB = 1 << 20;
    private static final int EVENT_BYTES = 16 * 1024;
    private static final int EVENTS = 10 * MIB / EVENT_BYTES;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @TempDir
    private Path folder;

    private final List<String> problems = new ArrayList<>();
    private ActorTestKit kit;

    @AfterEach
    void stop() {
        kit.shutdownTestKit();
        assertThat(problems).isEmpty();
    }

    @Test
    void deletedEventsGiveTheirRoomBackAndTheLastOneIsRecovered() {
        byte[] last = fill(start(""));

        Await.value("the journal is compacted", this::journalBytes, bytes -> bytes < 4 * MIB);

        kit.shutdownTestKit();
        StoreFiles files = start("");
        TestProbe<Map<String, Recording>> recovered = kit.createTestProbe();
        kit.spawn(new InputJournal(Protocol.RIP, files, recovered.ref()::tell));
        assertThat(recovered.receiveMessage(PATIENCE).get("lc0").checkpoint().state())
                .isEqualTo(last);
    }

    @Test
    void akkasOwnJournalKeepsThem() throws IOException {
        fill(start("akka.persistence.journal.leveldb.class = akka.persistence.journal.leveldb.LeveldbJournal"));

        assertThat(journalBytes()).isGreaterThan(8L * MIB);
    }

    private StoreFiles start(String overrides) {
        StoreFiles files = new StoreFiles(folder, "re0", (kind, subject, text) -> problems.add(text));
        files.inspect();
        kit = ActorTestKit.create(ConfigFactory.parseString(overrides).withFallback(files.settings()));
        return files;
    }

    /** Writes checkpoints that displace each other, and returns the last. */
    private byte[] fill(StoreFiles files) {
        ActorRef<InputJournal.Write> journal = kit.spawn(new InputJournal(Protocol.RIP, files, found -> {}));
        TestProbe<String> written = kit.createTestProbe();
        Random random = new Random(1);
        byte[] state = {};
        for (int number = 1; number <= EVENTS; number++) {
            state = new byte[EVENT_BYTES];
            random.nextBytes(state);
            Recording recording = new Recording("lc0", 1, new ProtocolCheckpoint(number, 0, state), List.of());
            journal.tell(new InputJournal.Write(
                    List.of(recording), () -> written.ref().tell("written")));
            written.receiveMessage(PATIENCE);
        }
        return state;
    }

    private long journalBytes() throws IOException {
        return MoreFiles.listFiles(folder.resolve("journal")).stream()
                .mapToLong(file -> file.toFile().length())
                .sum();
    }
}
