package chassis.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.Identify;
import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.pattern.Patterns;
import akka.persistence.Persistence;
import chassis.redundancy.overlay.Protocol;
import chassis.redundancy.overlay.ProtocolCheckpoint;
import chassis.redundancy.overlay.Recording;
import chassis.testing.Await;
import chassis.testing.Needs;
import chassis.testing.SmallDisk;
import com.google.common.io.MoreFiles;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.iq80.leveldb.impl.Filename;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmallJournalTest {
    private static final int KIB = 1024;
    private static final int MIB = 1 << 20;
    private static final int EVENT_BYTES = 16 * KIB;
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final String WRITTEN = "written";

    @TempDir
    private Path folder;

    /** {@link #WRITTEN} for each event, and the store's warnings. */
    private final BlockingQueue<String> outcomes = new LinkedBlockingQueue<>();

    private final Random random = new Random(1);
    private ActorTestKit kit;
    private StoreFiles files;
    private ActorRef<InputJournal.Write> journal;
    private byte[] last = {};
    private int number;

    @AfterEach
    void stop() {
        if (kit != null) {
            kit.shutdownTestKit();
        }
    }

    @Test
    void deletedEventsGiveTheirRoomBackAndTheLastOneIsRecovered() throws Exception {
        start("");
        assertThat(write(10 * MIB)).isEqualTo(WRITTEN);

        Await.value("the journal is compacted", this::journalBytes, bytes -> bytes < 4 * MIB);
        assertLastEventSurvivesARestart();
    }

    @Test
    void akkasOwnJournalKeepsThem() throws Exception {
        start("akka.persistence.journal.leveldb.class = akka.persistence.journal.leveldb.LeveldbJournal");
        assertThat(write(10 * MIB)).isEqualTo(WRITTEN);

        assertThat(journalBytes()).isGreaterThan(8L * MIB);
    }

    @Test
    void deletedTablesAreClosedWithoutACollection() throws Exception {
        Needs.that(Files.isDirectory(Path.of("/proc/self/fd")), "/proc");
        start("");
        assertThat(write(2 * MIB)).isEqualTo(WRITTEN);
        List<String> early = openFiles(".sst");
        assertThat(early).isNotEmpty();
        // The tables in use move to the old generation, as they do in an engine that writes slowly.
        System.gc();

        assertThat(write(6 * MIB)).isEqualTo(WRITTEN);
        assertThat(openFiles(" (deleted)")).doesNotContainAnyElementsOf(early);
    }

    @Test
    void theJournalGoesOnAfterATableCouldNotBeWritten() throws Exception {
        start("");
        long newest = MoreFiles.listFiles(folder.resolve("journal")).stream()
                .mapToLong(file -> Filename.parseFileName(file.toFile()).getFileNumber())
                .max()
                .orElseThrow();
        // The next number goes to a log, and the one after it to the table.
        Path obstacle = Files.createDirectory(folder.resolve("journal").resolve(Filename.tableFileName(newest + 2)));
        write(MIB);
        Await.until("LevelDB has given the table up", () -> !Files.exists(obstacle));

        restartWriter();
        assertThat(write(MIB)).isEqualTo(WRITTEN);
        assertLastEventSurvivesARestart();
    }

    @Test
    void aDiskThatFillsRefusesEventsAndKeepsThoseItTook() throws Exception {
        try (SmallDisk disk = SmallDisk.mount(folder, 8 * MIB)) {
            start("");
            disk.leave(400 * KIB);
            assertThat(write(MIB)).contains("cannot write " + folder.resolve("journal"));
            assertThat(restartWriter()).as("read while the disk is full").isEqualTo(last);

            disk.makeRoom();
            assertThat(write(MIB)).isEqualTo(WRITTEN);
            assertLastEventSurvivesARestart();
        }
    }

    @Test
    void aJournalWithNoRoomToOpenIsNotTakenForDamaged() throws Exception {
        try (SmallDisk disk = SmallDisk.mount(folder, 8 * MIB)) {
            start("");
            assertThat(write(192 * KIB)).isEqualTo(WRITTEN);
            kit.shutdownTestKit();
            disk.leave(100 * KIB);

            start("");
            assertThat(outcomes.poll()).startsWith("cannot open the journal");
            disk.makeRoom();
            assertLastEventSurvivesARestart();
        }
    }

    @Test
    void aWriterThatStartsOnAFullDiskKeepsItsEventsToItself() throws Exception {
        try (SmallDisk disk = SmallDisk.mount(folder, 8 * MIB)) {
            startSystem("");
            Patterns.ask(Persistence.get(kit.system()).journalFor("", ConfigFactory.empty()), new Identify(0), PATIENCE)
                    .toCompletableFuture()
                    .join();
            disk.leave(0);
            journal = kit.spawn(new InputJournal(Protocol.RIP, files, recovered -> {}));
            assertThat(outcomes.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS)).startsWith("cannot write");

            disk.makeRoom();
            restartWriter();
            outcomes.clear();
            assertThat(write(EVENT_BYTES)).isEqualTo(WRITTEN);
            kit.shutdownTestKit();
            startSystem("");
            assertThat(startWriter(Protocol.RTM)).isEmpty();
            assertThat(startWriter(Protocol.RIP)).isEqualTo(last);
        }
    }

    private void assertLastEventSurvivesARestart() {
        kit.shutdownTestKit();
        assertThat(start("")).isEqualTo(last);
        assertThat(outcomes).isEmpty();
    }

    private byte[] start(String overrides) {
        startSystem(overrides);
        return startWriter(Protocol.RIP);
    }

    private void startSystem(String overrides) {
        files = new StoreFiles(folder, "re0", (kind, subject, text) -> outcomes.add(text));
        files.inspect();
        kit = ActorTestKit.create(ConfigFactory.parseString(overrides).withFallback(files.settings()));
    }

    /** Does what the writer's supervisor does after its pause. */
    private byte[] restartWriter() {
        kit.stop(journal, PATIENCE);
        return startWriter(Protocol.RIP);
    }

    /** Returns the state in the last event that it recovered. */
    private byte[] startWriter(Protocol protocol) {
        TestProbe<Map<String, Recording>> recovered = kit.createTestProbe();
        journal = kit.spawn(new InputJournal(protocol, files, recovered.ref()::tell));
        Recording found = recovered.receiveMessage(PATIENCE).get("lc0");
        return found == null ? new byte[0] : found.checkpoint().state();
    }

    /** Writes checkpoints that displace each other, and returns {@link #WRITTEN} or the warning that ended it. */
    private String write(int bytes) throws InterruptedException {
        for (int done = 0; done < bytes; done += EVENT_BYTES) {
            byte[] state = new byte[EVENT_BYTES];
            random.nextBytes(state);
            number++;
            Recording recording = new Recording("lc0", 1, new ProtocolCheckpoint(number, 0, state), List.of());
            journal.tell(new InputJournal.Write(List.of(recording), () -> outcomes.add(WRITTEN)));
            String outcome = outcomes.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            if (!WRITTEN.equals(outcome)) {
                return outcome;
            }
            last = state;
        }
        return WRITTEN;
    }

    private long journalBytes() throws IOException {
        return MoreFiles.listFiles(folder.resolve("journal")).stream()
                .mapToLong(file -> file.toFile().length())
                .sum();
    }

    /** The journal's files that this JVM has open and whose links end so, by their plain names. */
    private List<String> openFiles(String ending) throws IOException {
        List<String> names = new ArrayList<>();
        for (Path descriptor : MoreFiles.listFiles(Path.of("/proc/self/fd"))) {
            try {
                String name = Files.readSymbolicLink(descriptor).toString();
                if (name.startsWith(folder.toString()) && name.endsWith(ending)) {
                    names.add(name.replace(" (deleted)", ""));
                }
            } catch (NoSuchFileException e) {
                // It was closed meanwhile.
            }
        }
        return names;
    }
}
