package chassis.engine.store;

import akka.actor.Props;
import akka.persistence.DeleteSnapshotsFailure;
import akka.persistence.DeleteSnapshotsSuccess;
import akka.persistence.Recovery;
import akka.persistence.RecoveryCompleted;
import akka.persistence.SaveSnapshotFailure;
import akka.persistence.SaveSnapshotSuccess;
import akka.persistence.SnapshotOffer;
import akka.persistence.SnapshotSelectionCriteria;
import chassis.engine.store.Stored.CheckpointPart;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import scala.Option;

/**
 * Keeps numbered parts of checkpoints, each as an Akka snapshot. It is a classic actor, because a typed one cannot choose
 * the numbers of its snapshots.
 */
final class PartStore extends PartActor {
    /** The next one may be sent when this one is {@code saved}. */
    record Save(long number, CheckpointPart part, CompletableFuture<Void> saved) {}

    record Load(long number, CompletableFuture<CheckpointPart> part) {}

    /** The numbers from {@code first} and below {@code end}. */
    record Delete(long first, long end) {}

    private final StoreFiles files;
    private CompletableFuture<Void> saved = new CompletableFuture<>();
    private long number;

    PartStore(StoreFiles files) {
        this.files = files;
    }

    @Override
    public long snapshotSequenceNr() {
        return number;
    }

    @Override
    public Recovery recovery() {
        return Recovery.none();
    }

    @Override
    public Receive createReceiveRecover() {
        return receiveBuilder().build();
    }

    @Override
    public Receive createReceive() {
        return receiveBuilder()
                .match(Save.class, this::save)
                .match(SaveSnapshotSuccess.class, done -> saved.complete(null))
                .match(SaveSnapshotFailure.class, failure -> saved.completeExceptionally(failure.cause()))
                .match(Load.class, load -> getContext().actorOf(Props.create(Reader.class, () -> new Reader(load))))
                .match(Delete.class, delete -> deleteSnapshots(numbers(delete.first, delete.end)))
                .match(DeleteSnapshotsSuccess.class, done -> {})
                .match(
                        DeleteSnapshotsFailure.class,
                        failure -> files.failed("remove an old checkpoint", failure.cause()))
                .build();
    }

    private void save(Save save) {
        number = save.number;
        saved = save.saved;
        saveSnapshot(save.part);
    }

    private static SnapshotSelectionCriteria numbers(long first, long end) {
        return SnapshotSelectionCriteria.create(end - 1, Long.MAX_VALUE, first, 0);
    }

    /** Akka offers a snapshot just to an actor that is recovering. */
    private static final class Reader extends PartActor {
        private final Load load;

        Reader(Load load) {
            this.load = load;
        }

        @Override
        public Recovery recovery() {
            return Recovery.create(numbers(load.number, load.number + 1));
        }

        @Override
        public Receive createReceiveRecover() {
            return receiveBuilder()
                    .match(SnapshotOffer.class, offer -> load.part.complete((CheckpointPart) offer.snapshot()))
                    .match(RecoveryCompleted.class, done -> {
                        load.part.completeExceptionally(new NoSuchElementException("a part of it is missing"));
                        getContext().stop(getSelf());
                    })
                    .build();
        }

        @Override
        public void onRecoveryFailure(Throwable cause, Option<Object> event) {
            load.part.completeExceptionally(cause);
        }

        @Override
        public Receive createReceive() {
            return receiveBuilder().build();
        }
    }
}
