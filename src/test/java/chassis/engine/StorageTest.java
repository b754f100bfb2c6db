package chassis.engine;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.redundancy.EventKind;
import chassis.testing.Await;
import chassis.testing.LocalChassis;
import chassis.testing.PlainPeer;
import chassis.testing.Printed;
import chassis.testing.SmallDisk;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.iq80.leveldb.DB;
import org.iq80.leveldb.DBIterator;
import org.iq80.leveldb.Options;
import org.iq80.leveldb.impl.Iq80DBFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real engine, its card and a peer in one JVM. No test may make them print a stack trace, or anything as a result. */
class StorageTest {
    private static final String ENGINE = "re0";
    private static final int DISK_BYTES = 256 * 1024;

    /** Routes that fill two parts of a checkpoint. */
    private static final int LARGE = 45_000;

    private LocalChassis chassis;
    private Printed printed;
    private PlainPeer peer;
    private Path snapshots;
    private Path journal;
    private SmallDisk disk;

    @BeforeEach
    void startCard(@TempDir Path folder) throws Exception {
        chassis = new LocalChassis(folder, 1, "redundancy.checkpoint-interval = 1s");
        snapshots = chassis.folder(ENGINE).resolve("snapshots");
        journal = chassis.folder(ENGINE).resolve("journal");
        printed = new Printed();
        chassis.start("lc0");
        peer = new PlainPeer(chassis);
    }

    @AfterEach
    void stopAll() throws IOException {
        peer.close();
        chassis.close();
        printed.close();
        if (disk != null) {
            disk.close();
        }
        assertThat(printed.out()).isEmpty();
        assertThat(printed.err()).doesNotContain("\tat ", "Exception");
    }

    @Test
    void aRestartedEngineGoesOnFromItsLatestCheckpointAndOldOnesAreDeleted() throws Exception {
        chassis.start(ENGINE);
        for (int round = 0; round < 3; round++) {
            checkpointANewRoute();
        }
        awaitOldCheckpointsDeleted();
        int written = chassis.events(ENGINE, EventKind.CHECKPOINT_WRITTEN).size();
        restart(() -> {});

        assertThat(chassis.awaitEvents(ENGINE, EventKind.SESSION_CONTINUED, 1)).hasSize(1);
        assertThat(chassis.events(ENGINE, EventKind.CHECKPOINT_RECOVERED)).hasSize(1);
        assertThat(chassis.events(ENGINE, EventKind.CONFIGURATION_CHANGED)).isEmpty();
        assertThat(chassis.events(ENGINE, EventKind.STORAGE_PROBLEM)).isEmpty();
        peer.announce();
        assertThat(routesReceived()).isEqualTo(4);

        chassis.stop(ENGINE);
        assertThat(checkpointsInJournal()).isBetween(1L, written - 1L);
    }

    @Test
    void aLargeCheckpointIsWrittenInSmallPartsAndComesBackWhole() throws Exception {
        checkpointALargeTable();
        List<Path> older = parts();
        checkpointANewRoute();
        Await.value("old parts are deleted", this::parts, files -> Collections.disjoint(files, older));
        assertThat(parts())
                .hasSize(2)
                .allSatisfy(file -> assertThat(Files.size(file)).isLessThan(1_200_000));

        Path leftover = snapshots.resolve("snapshot-part-" + Long.MAX_VALUE / 2 + "-0");
        restart(() -> Files.copy(parts().get(0), leftover));
        chassis.awaitEvents(ENGINE, EventKind.SESSION_CONTINUED, 1);
        assertThat(routesReceived()).isEqualTo(LARGE + 2);
        assertThat(chassis.events(ENGINE, EventKind.STORAGE_PROBLEM)).isEmpty();
        Await.until("the part of an unfinished checkpoint is deleted", () -> !Files.exists(leftover));
    }

    @Test
    void aCheckpointWithADamagedPartIsNotUsed() throws Exception {
        checkpointALargeTable();
        restart(() -> flipBitOf("TableCopied", Collections.max(parts())));

        assertThat(chassis.awaitEvents(ENGINE, EventKind.STORAGE_PROBLEM, 2))
                .anyMatch(text -> text.contains("is set aside"))
                .anyMatch(text -> text.endsWith("syncs afresh: a part of it is missing"));
        chassis.awaitEvents(ENGINE, EventKind.SESSION_LOST, 1);
        assertThat(chassis.events(ENGINE, EventKind.CHECKPOINT_RECOVERED)).isEmpty();
    }

    @Test
    void partsThatDoNotFitTheDiskAreRemovedAndTheLastCheckpointStays() throws Exception {
        disk = SmallDisk.mount(chassis.folder(ENGINE), 16 << 20);
        checkpointALargeTable();
        List<Path> kept = MoreFiles.listFiles(snapshots);
        int roomForOnePart = 1536 * 1024;
        disk.leave(roomForOnePart);
        peer.announce();

        Await.value(
                "a checkpoint has failed",
                () -> chassis.events(ENGINE, EventKind.STORAGE_PROBLEM),
                texts -> texts.stream()
                        .anyMatch(text -> text.contains("cannot write a checkpoint in " + disk.folder())));
        Await.value(
                "the new parts are removed",
                () -> Set.copyOf(MoreFiles.listFiles(snapshots)),
                Set.copyOf(kept)::equals);
        assertThat(routesReceived()).isEqualTo(LARGE + 2);
        restart(() -> {});
        chassis.awaitEvents(ENGINE, EventKind.CHECKPOINT_RECOVERED, 1);
    }

    @Test
    void aTornAndAFlippedCheckpointAreSetAside() throws Exception {
        chassis.start(ENGINE);
        checkpointANewRoute();
        restart(() -> {
            Path latest = MoreFiles.listFiles(snapshots).get(0);
            byte[] whole = Files.readAllBytes(latest);
            Files.write(snapshots.resolve("snapshot-checkpoint-0-0"), Arrays.copyOf(whole, whole.length / 2));
            flipBitOf("checkpoint.1", Files.write(snapshots.resolve("snapshot-checkpoint-0-1"), whole));
            flipBitOf("lc0", latest);
        });

        assertThat(chassis.events(ENGINE, EventKind.STORAGE_PROBLEM))
                .hasSize(3)
                .allSatisfy(text -> assertThat(text).contains(snapshots.toString(), "is set aside", "torn or corrupt"));
        assertThat(chassis.folder(ENGINE).resolve("set-aside/checkpoint")).isRegularFile();
        chassis.awaitEvents(ENGINE, EventKind.SESSION_LOST, 1);
        peer.close();
        peer = new PlainPeer(chassis);
        checkpointANewRoute();
        assertThat(chassis.events(ENGINE, EventKind.CHECKPOINT_RECOVERED)).isEmpty();
        assertThat(chassis.events(ENGINE, EventKind.STORAGE_PROBLEM)).hasSize(3);
    }

    @Test
    void aCheckpointThatWasJournaledButNeverWrittenLeavesTheOneBeforeInUse() throws Exception {
        chassis.start(ENGINE);
        checkpointANewRoute();
        awaitOldCheckpointsDeleted();
        Path older = MoreFiles.listFiles(snapshots).get(0);
        byte[] content = Files.readAllBytes(older);
        checkpointANewRoute();
        awaitOldCheckpointsDeleted();
        chassis.node("lc0").faults().partition(Set.of(ENGINE));
        restart(() -> {
            MoreFiles.deleteDirectoryContents(snapshots, RecursiveDeleteOption.ALLOW_INSECURE);
            Files.write(older, content);
        });
        String recovered =
                chassis.awaitEvents(ENGINE, EventKind.CHECKPOINT_RECOVERED, 1).get(0);
        Await.value(
                "Akka has made up for the lost snapshot",
                () -> MoreFiles.listFiles(snapshots),
                files -> files.stream()
                        .anyMatch(
                                file -> !file.equals(older) && !file.toString().endsWith("tmp")));
        assertThat(chassis.events(ENGINE, EventKind.STORAGE_PROBLEM)).isEmpty();

        restart(() -> {});
        assertThat(chassis.awaitEvents(ENGINE, EventKind.CHECKPOINT_RECOVERED, 1))
                .containsExactly(recovered);
    }

    @Test
    void aDamagedJournalIsSetAsideAndCostsNoCheckpoint() throws Exception {
        chassis.start(ENGINE);
        checkpointANewRoute();
        assertJournalSetAside(() -> flipBitOf("checkpoint-taken", journalFile(".log")));
        assertJournalSetAside(() -> {
            // Opening the journal moves its log into a table.
            checkpointsInJournal();
            flipBitOf("epoch-seen", journalFile(".sst"));
        });
        assertJournalSetAside(() -> Files.writeString(journal.resolve("CURRENT"), "torn"));
        assertThat(routesReceived()).isEqualTo(4);
    }

    @Test
    void aFullDiskCostsNoSessionAndCheckpointsResumeWhenThereIsRoom() throws Exception {
        disk = SmallDisk.mount(chassis.folder(ENGINE), DISK_BYTES);
        chassis.start(ENGINE);
        checkpointANewRoute();
        disk.leave(0);
        peer.announce();
        assertThat(chassis.awaitEvents(ENGINE, EventKind.STORAGE_PROBLEM, 1).get(0))
                .contains(chassis.folder(ENGINE).toString(), "routing goes on");
        peer.announce();

        disk.makeRoom();
        checkpointANewRoute();
        awaitOldCheckpointsDeleted();
        assertThat(routesReceived()).isEqualTo(4);
    }

    @Test
    void aJournalThatCannotGrowCostsNoTakeover() throws Exception {
        disk = SmallDisk.mount(chassis.folder(ENGINE), DISK_BYTES);
        chassis.start(ENGINE);
        checkpointANewRoute();

        // A restart leaves the journal's log with no block of its own, and the next epoch is the first thing for it.
        chassis.node("lc0").faults().partition(Set.of(ENGINE));
        restart(() -> {});
        chassis.awaitEvents(ENGINE, EventKind.CHECKPOINT_RECOVERED, 1);
        disk.leave(0);
        chassis.node("lc0").faults().heal();
        assertThat(chassis.awaitEvents(ENGINE, EventKind.STORAGE_PROBLEM, 1).get(0))
                .contains("cannot write " + journal);
        peer.announce();

        disk.makeRoom();
        checkpointANewRoute();
        assertThat(routesReceived()).isEqualTo(3);
    }

    @Test
    void anEngineStartsOnAFullDiskAndKeepsItsJournal() throws Exception {
        disk = SmallDisk.mount(chassis.folder(ENGINE), DISK_BYTES);
        chassis.start(ENGINE);
        checkpointANewRoute();
        restart(() -> disk.leave(0));

        peer.announce();
        assertThat(routesReceived()).isEqualTo(2);
        assertThat(chassis.events(ENGINE, EventKind.STORAGE_PROBLEM))
                .isNotEmpty()
                .noneMatch(text -> text.contains("set aside"));

        disk.makeRoom();
        checkpointANewRoute();
    }

    private interface Damage {
        void apply() throws IOException;
    }

    private void restart(Damage damage) throws Exception {
        chassis.stop(ENGINE);
        damage.apply();
        chassis.start(ENGINE);
    }

    private void assertJournalSetAside(Damage damage) throws Exception {
        restart(damage);
        assertThat(chassis.events(ENGINE, EventKind.STORAGE_PROBLEM))
                .singleElement()
                .asString()
                .contains(journal + " is set aside");
        checkpointANewRoute();
    }

    /** Waits for a checkpoint at the head of the log, so that the session can go on from it. */
    private void checkpointANewRoute() throws IOException {
        peer.announce();
        Await.until("the route is in a checkpoint", () -> {
            long head = chassis.status(ENGINE).engines().get(ENGINE).sequence();
            return chassis.events(ENGINE, EventKind.CHECKPOINT_WRITTEN).stream()
                    .anyMatch(text -> text.endsWith(" " + head));
        });
    }

    /** The last of the two checkpoints is made at rest, and so is two parts and a little more. */
    private void checkpointALargeTable() throws Exception {
        chassis.start(ENGINE);
        peer.announce(LARGE - 1);
        checkpointANewRoute();
        checkpointANewRoute();
        Await.value("old checkpoints are deleted", () -> MoreFiles.listFiles(snapshots), files -> files.size() == 3);
    }

    private void awaitOldCheckpointsDeleted() {
        Await.value("old checkpoints are deleted", () -> MoreFiles.listFiles(snapshots), files -> files.size() == 1);
    }

    private List<Path> parts() throws IOException {
        return MoreFiles.listFiles(snapshots).stream()
                .filter(file -> file.getFileName().toString().matches("snapshot-part-[0-9-]+"))
                .toList();
    }

    private int routesReceived() {
        return chassis.view(ENGINE)
                .sessions()
                .toCompletableFuture()
                .join()
                .get("plain")
                .received();
    }

    private long checkpointsInJournal() throws IOException {
        List<String> values = new ArrayList<>();
        try (DB db = Iq80DBFactory.factory.open(journal.toFile(), new Options());
                DBIterator entries = db.iterator()) {
            entries.forEachRemaining(entry -> values.add(new String(entry.getValue(), StandardCharsets.ISO_8859_1)));
        }
        return values.stream()
                .filter(value -> value.contains("checkpoint-taken"))
                .count();
    }

    private Path journalFile(String suffix) throws IOException {
        return MoreFiles.listFiles(journal).stream()
                .filter(file -> file.toString().endsWith(suffix))
                .findAny()
                .orElseThrow();
    }

    private static void flipBitOf(String word, Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[Bytes.indexOf(bytes, word.getBytes(StandardCharsets.US_ASCII))] ^= 1;
        Files.write(file, bytes);
    }
}
