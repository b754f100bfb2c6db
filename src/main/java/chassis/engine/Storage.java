package chassis.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.ActorContext;
import chassis.engine.control.BufferHost;
import chassis.engine.control.Checkpoint;
import chassis.engine.control.CheckpointSink;
import chassis.engine.control.Replica;
import chassis.engine.store.CheckpointParts;
import chassis.engine.store.CheckpointSpool;
import chassis.engine.store.CheckpointStore;
import chassis.engine.store.Journal;
import chassis.engine.store.StoreFiles;
import chassis.engine.store.Stored;
import chassis.engine.store.Stored.CheckpointData;
import chassis.fabric.Fabric;
import chassis.redundancy.EventKind;
import chassis.redundancy.Term;
import com.google.common.base.Throwables;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The control plane's persistent actors, and the recovery that it waits for before it speaks. */
final class Storage {
    /** An engine whose disk does not answer starts with nothing. */
    private static final long PATIENCE_SECONDS = 15;

    /** What an engine starts from. */
    record Recovery(Term highest, @Nullable Replica replica) {}

    private record Restored(Replica replica, long sequence) {}

    private final Fabric fabric;
    private final ActorRef<Stored.Fact> journal;
    private final CheckpointParts parts;
    private final CheckpointSink checkpoints;
    private final CompletableFuture<Term> highest = new CompletableFuture<>();
    private final CompletableFuture<Optional<Restored>> replica = new CompletableFuture<>();
    private Term journaled = Term.NONE;

    Storage(ActorContext<?> parent, Fabric fabric, StoreFiles files, BufferHost buffers) {
        this.fabric = fabric;
        Executor blocking = parent.getSystem().dispatchers().lookup(DispatcherSelector.blocking());
        parts = new CheckpointParts(parent, files);
        Consumer<Optional<CheckpointData>> recovered = found -> blocking.execute(() -> {
            if (!replica.isDone()) {
                replica.complete(found.flatMap(data -> restore(data, buffers)));
            }
        });
        journal = parent.spawn(new Journal(fabric, files, highest::complete), "journal");
        ActorRef<CheckpointStore.Save> store =
                parent.spawn(new CheckpointStore(fabric, files, parts, recovered, blocking), "checkpoints");
        checkpoints = new CheckpointSpool(parts, store::tell, files, blocking);
        journal.tell(Journal.configured(fabric.config()));
    }

    /** Never fails. */
    CompletionStage<Recovery> recovery() {
        return highest.completeOnTimeout(Term.NONE, PATIENCE_SECONDS, TimeUnit.SECONDS)
                .thenCombine(
                        replica.orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
                                .exceptionally(late ->
                                        withoutCheckpoint("its store has not answered in " + PATIENCE_SECONDS + " s"))
                                .thenApply(found -> found.map(this::adopt)),
                        (term, restored) -> new Recovery(term, restored.orElse(null)));
    }

    void seen(Term term) {
        if (term.after(journaled)) {
            journaled = term;
            journal.tell(new Stored.EpochSeen(term));
        }
    }

    CheckpointSink checkpoints() {
        return checkpoints;
    }

    private Optional<Restored> restore(CheckpointData data, BufferHost buffers) {
        Checkpoint checkpoint = data.checkpoint();
        try {
            Replica restored = checkpoint.restore(fabric.newContext(), buffers, parts.read(data));
            return Optional.of(new Restored(restored, checkpoint.end().sequence()));
        } catch (RuntimeException e) {
            return withoutCheckpoint(String.valueOf(Throwables.getRootCause(e).getMessage()));
        }
    }

    private Replica adopt(Restored restored) {
        report(
                EventKind.CHECKPOINT_RECOVERED,
                "has recovered its checkpoint at sequence number " + Long.toUnsignedString(restored.sequence()));
        return restored.replica();
    }

    private Optional<Restored> withoutCheckpoint(String reason) {
        report(EventKind.STORAGE_PROBLEM, "cannot use its checkpoint and syncs afresh: " + reason);
        return Optional.empty();
    }

    private void report(EventKind kind, String text) {
        fabric.events().record(kind, fabric.self(), fabric.self() + " " + text);
    }
}
