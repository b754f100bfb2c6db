package chassis.engine.store;

import chassis.fabric.StateFolder;
import chassis.redundancy.EventKind;
import chassis.redundancy.Events;
import com.google.common.base.Throwables;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The folders of the journal and the snapshots. Damage is looked for before Akka opens them, since it cannot recover. */
public final class StoreFiles {
    static final String MEMORY_JOURNAL = "akka.persistence.journal.inmem";

    /** Akka ends the name of a snapshot with this, and no dot, while it writes it. */
    private static final String DRAFT = "tmp";

    private static final Pattern CHECKPOINT_FILE = Pattern.compile("snapshot-checkpoint-([0-9]{1,18})-[0-9]+");

    static {
        // Writing to a mapped file on a full disk is a fatal error rather than an exception.
        System.setProperty("leveldb.mmap", "false");
    }

    private final String engine;
    private final Events events;
    private final Path journal;
    private final Path snapshots;
    private final Path setAside;
    private final AtomicLong nextPart = new AtomicLong(CheckpointParts.UNKNOWN);
    private boolean journalUsable;

    public StoreFiles(Path folder, String engine, Events events) {
        this.engine = engine;
        this.events = events;
        journal = folder.resolve("journal");
        snapshots = folder.resolve("snapshots");
        setAside = folder.resolve("set-aside");
    }

    public Config settings() {
        Config files = ConfigFactory.parseMap(Map.of(
                        "akka.persistence.journal.leveldb.dir", journal.toString(),
                        "akka.persistence.snapshot-store.local.dir", snapshots.toString()))
                .withFallback(ConfigFactory.parseResources("chassis/engine.conf"));
        // Akka does not survive a journal that fails to open, and checkpoints need one, if just in memory.
        return journalUsable
                ? files
                : files.withValue("akka.persistence.journal.plugin", ConfigValueFactory.fromAnyRef(MEMORY_JOURNAL));
    }

    /** Sets aside whatever is torn or corrupt. It blocks. */
    public void inspect() {
        try {
            removeDrafts("");
            for (Path file : snapshotFiles()) {
                if (!intact(Files.readAllBytes(file))) {
                    putAside(file, "checkpoint", "it is torn or corrupt");
                }
            }
        } catch (IOException e) {
            failed("inspect a checkpoint", e);
        }
        try {
            inspectJournal();
            journalUsable = true;
        } catch (IOException | RuntimeException e) {
            journalUsable = false;
            failed("open the journal", e);
        }
    }

    /** A failed write leaves its draft, which would keep a full disk full. It blocks. */
    void checkpointFailed(Throwable error) {
        failed("write a checkpoint", error);
        try {
            removeDrafts("snapshot-checkpoint-");
            removeDrafts("snapshot-" + PartActor.ID + "-");
        } catch (IOException e) {
            failed("remove half a checkpoint", e);
        }
    }

    private void removeDrafts(String prefix) throws IOException {
        for (Path file : snapshotFiles()) {
            String name = file.getFileName().toString();
            if (name.startsWith(prefix) && name.endsWith(DRAFT)) {
                Files.deleteIfExists(file);
            }
        }
    }

    /** Akka deletes just the snapshot that a new one displaces, so a failed write or a crash leaves some. It blocks. */
    void removeCheckpointsBefore(long number) throws IOException {
        for (Path file : snapshotFiles()) {
            Matcher name = CHECKPOINT_FILE.matcher(file.getFileName().toString());
            if (name.matches() && Long.parseLong(name.group(1)) < number) {
                Files.deleteIfExists(file);
            }
        }
    }

    /** It is here because it must outlive the control plane's actors. */
    AtomicLong nextPart() {
        return nextPart;
    }

    void journalFailed() {
        warn("cannot write " + journal + "; routing goes on, with no new checkpoint until it can be written");
    }

    private void warn(String text) {
        events.record(EventKind.STORAGE_PROBLEM, engine, text);
    }

    void failed(String what, Throwable error) {
        warn("cannot " + what + " in " + journal.getParent() + ": "
                + StateFolder.describe(Throwables.getRootCause(error)) + "; routing goes on without it");
    }

    /** Akka's snapshot file is the length of a header, the serializer's id and manifest, and the serializer's bytes. */
    private static boolean intact(byte[] file) {
        int manifestAt = 2 * Integer.BYTES;
        if (file.length < manifestAt) {
            return false;
        }
        ByteBuffer header = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        int payloadAt = Integer.BYTES + header.getInt();
        return payloadAt >= manifestAt
                && StoredSerializer.intact(file, payloadAt)
                && StoredSerializer.reads(
                        header.getInt(), new String(file, manifestAt, payloadAt - manifestAt, StandardCharsets.UTF_8));
    }

    private void inspectJournal() throws IOException {
        // An open that runs out of room can delete the newest log.
        JournalFiles.requireRoom(Files.createDirectories(journal), 0);
        try {
            JournalCheck.verify(journal);
        } catch (IOException | RuntimeException e) {
            // If the disk has filled meanwhile, that is the likelier cause.
            JournalFiles.requireRoom(journal, 0);
            putAside(journal, "journal", StateFolder.describe(Throwables.getRootCause(e)));
            JournalCheck.verify(journal);
        }
    }

    private List<Path> snapshotFiles() throws IOException {
        return Files.isDirectory(snapshots) ? MoreFiles.listFiles(snapshots) : List.of();
    }

    /** One of each kind is kept, so that disk use stays bounded. */
    private void putAside(Path damaged, String kind, String reason) throws IOException {
        Path target = Files.createDirectories(setAside).resolve(kind);
        if (Files.exists(target)) {
            MoreFiles.deleteRecursively(target, RecursiveDeleteOption.ALLOW_INSECURE);
        }
        Files.move(damaged, target);
        warn(damaged + " is set aside as " + target + ": " + reason + "; " + engine + " goes on without it");
    }
}
