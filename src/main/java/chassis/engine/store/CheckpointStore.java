package chassis.engine.store;

import akka.actor.typed.PreRestart;
import akka.persistence.typed.PersistenceId;
import akka.persistence.typed.RecoveryCompleted;
import akka.persistence.typed.SnapshotAdapter;
import akka.persistence.typed.SnapshotCompleted;
import akka.persistence.typed.SnapshotFailed;
import akka.persistence.typed.javadsl.CommandHandler;
import akka.persistence.typed.javadsl.EventHandler;
import akka.persistence.typed.javadsl.EventSourcedBehavior;
import akka.persistence.typed.javadsl.RetentionCriteria;
import akka.persistence.typed.javadsl.SignalHandler;
import chassis.engine.store.Stored.CheckpointData;
import chassis.engine.store.Stored.CheckpointTaken;
import chassis.fabric.Fabric;
import chassis.redundancy.EventKind;
import chassis.redundancy.Position;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the latest checkpoint as an Akka snapshot. Its leading {@link CheckpointParts} are written before it comes here.
 */
public final class CheckpointStore extends EventSourcedBehavior<CheckpointStore.Save, CheckpointTaken, Position> {
    /** The next one may be sent when this one is {@code done}. */
    public record Save(CheckpointData data, CompletableFuture<Void> done) {}

    private final Fabric fabric;
    private final StoreFiles files;
    private final CheckpointParts parts;
    private final Consumer<Optional<CheckpointData>> recovered;
    private final Executor blocking;
    private @Nullable CheckpointData latest;
    private @Nullable Save writing;

    public CheckpointStore(
            Fabric fabric,
            StoreFiles files,
            CheckpointParts parts,
            Consumer<Optional<CheckpointData>> recovered,
            Executor blocking) {
        super(PersistenceId.ofUniqueId("checkpoint"), Journal.RETRY);
        this.fabric = fabric;
        this.files = files;
        this.parts = parts;
        this.recovered = recovered;
        this.blocking = blocking;
    }

    @Override
    public Position emptyState() {
        return Position.START;
    }

    @Override
    public CommandHandler<Save, CheckpointTaken, Position> commandHandler() {
        return (position, save) -> {
            writing = save;
            return Effect().persist(new CheckpointTaken(save.data.checkpoint().end()));
        };
    }

    @Override
    public EventHandler<Position, CheckpointTaken> eventHandler() {
        return (position, taken) -> taken.position();
    }

    @Override
    public RetentionCriteria retentionCriteria() {
        return RetentionCriteria.snapshotEvery(1, 1).withDeleteEventsOnSnapshot();
    }

    @Override
    public SnapshotAdapter<Position> snapshotAdapter() {
        return new SnapshotAdapter<>() {
            /** Akka also takes a snapshot unasked, when it has replayed an event whose own was lost. */
            @Override
            public Object toJournal(Position position) {
                if (writing != null) {
                    return writing.data;
                }
                return latest == null ? new CheckpointTaken(position) : latest;
            }

            @Override
            public Position fromJournal(Object stored) {
                latest = stored instanceof CheckpointData data ? data : null;
                return latest == null ? Position.START : latest.checkpoint().end();
            }
        };
    }

    @Override
    public SignalHandler<Position> signalHandler() {
        return newSignalHandlerBuilder()
                .onSignal(RecoveryCompleted.instance(), position -> {
                    parts.resumeAt(latest == null ? 0 : latest.endPart());
                    recovered.accept(Optional.ofNullable(latest));
                })
                .onSignal(
                        SnapshotCompleted.class,
                        (position, signal) ->
                                written(position, signal.getSnapshotMetadata().sequenceNr()))
                .onSignal(SnapshotFailed.class, (position, signal) -> failed(signal.getFailure()))
                .onSignal(PreRestart.instance(), position -> {
                    files.journalFailed();
                    failed(new IOException("the journal has failed"));
                })
                .build();
    }

    private void written(Position position, long number) {
        Save save = writing;
        if (save == null) {
            return;
        }
        writing = null;
        latest = save.data;
        parts.delete(0, save.data.firstPart());
        String text =
                fabric.self() + " has a checkpoint at sequence number " + Long.toUnsignedString(position.sequence());
        fabric.events().record(EventKind.CHECKPOINT_WRITTEN, fabric.self(), text);
        blocking.execute(() -> {
            try {
                files.removeCheckpointsBefore(number);
            } catch (IOException e) {
                files.failed("remove an old checkpoint", e);
            }
            save.done.complete(null);
        });
    }

    private void failed(Throwable error) {
        if (writing != null) {
            writing.done.completeExceptionally(error);
            writing = null;
        }
    }
}
