package chassis.engine.store;

import akka.actor.typed.PreRestart;
import akka.persistence.typed.PersistenceId;
import akka.persistence.typed.RecoveryCompleted;
import akka.persistence.typed.javadsl.CommandHandler;
import akka.persistence.typed.javadsl.EventHandler;
import akka.persistence.typed.javadsl.EventSourcedBehavior;
import akka.persistence.typed.javadsl.RetentionCriteria;
import akka.persistence.typed.javadsl.SignalHandler;
import chassis.redundancy.overlay.Protocol;
import chassis.redundancy.overlay.Recording;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * One protocol's journal: for each card, the last checkpoint and the messages since. A checkpoint trims it, and the
 * next snapshot frees the room on disk.
 */
public final class InputJournal
        extends EventSourcedBehavior<InputJournal.Write, Stored.InputsRecorded, Stored.Recordings> {

    private static final int EVENTS_PER_SNAPSHOT = 32;

    /** What to add, and whom to tell once it is on disk. */
    public record Write(List<Recording> recordings, Runnable written) {}

    private final StoreFiles files;
    private final Consumer<Map<String, Recording>> recovered;

    public InputJournal(Protocol protocol, StoreFiles files, Consumer<Map<String, Recording>> recovered) {
        super(PersistenceId.ofUniqueId("inputs-" + protocol.keyword()), Journal.RETRY);
        this.files = files;
        this.recovered = recovered;
    }

    @Override
    public Stored.Recordings emptyState() {
        return new Stored.Recordings(Map.of());
    }

    @Override
    public CommandHandler<Write, Stored.InputsRecorded, Stored.Recordings> commandHandler() {
        return (state, write) ->
                Effect().persist(new Stored.InputsRecorded(write.recordings)).thenRun(write.written::run);
    }

    @Override
    public EventHandler<Stored.Recordings, Stored.InputsRecorded> eventHandler() {
        return Stored.Recordings::after;
    }

    @Override
    public RetentionCriteria retentionCriteria() {
        return RetentionCriteria.snapshotEvery(EVENTS_PER_SNAPSHOT, 1).withDeleteEventsOnSnapshot();
    }

    @Override
    public SignalHandler<Stored.Recordings> signalHandler() {
        return newSignalHandlerBuilder()
                .onSignal(RecoveryCompleted.instance(), state -> recovered.accept(state.byCard()))
                .onSignal(PreRestart.instance(), state -> files.journalFailed())
                .build();
    }
}
