package chassis.engine.store;

import akka.actor.ActorRef;
import akka.actor.Props;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Adapter;
import chassis.engine.control.Checkpoint;
import chassis.engine.store.Stored.CheckpointData;
import chassis.engine.store.Stored.CheckpointPart;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The leading parts of large checkpoints. Akka holds several copies of a snapshot while it writes it, and collecting those
 * of a full table stops the JVM for longer than the failure timeout. Any thread may call.
 */
public final class CheckpointParts {
    /** The next part's number, until the node has recovered a checkpoint or found none. */
    static final long UNKNOWN = -1;

    /** A store that has crashed never answers. */
    private static final long READ_SECONDS = 15;

    private final ActorRef store;
    private final AtomicLong next;
    private final CompletableFuture<Void> resumed = new CompletableFuture<>();

    public CheckpointParts(ActorContext<?> parent, StoreFiles files) {
        store = Adapter.actorOf(parent, Props.create(PartStore.class, () -> new PartStore(files)), "parts");
        next = files.nextPart();
    }

    /** What comes before the checkpoint's own changes. Reading it blocks, and throws if a part cannot be had. */
    public Stream<Checkpoint.Part> read(CheckpointData data) {
        return LongStream.range(data.firstPart(), data.endPart()).mapToObj(number -> {
            CompletableFuture<CheckpointPart> stored = new CompletableFuture<>();
            tell(new PartStore.Load(number, stored));
            return stored.orTimeout(READ_SECONDS, TimeUnit.SECONDS).join().part();
        });
    }

    /**
     * Goes on after the recovered checkpoint, and deletes what an earlier run wrote beyond it. After the crash of a process
     * it does neither, because those parts may belong to a checkpoint whose last write is still under way.
     */
    void resumeAt(long end) {
        if (next.compareAndSet(UNKNOWN, end)) {
            delete(end, Long.MAX_VALUE);
        }
        resumed.complete(null);
    }

    /** No part has a number before this. */
    CompletableFuture<Void> resumed() {
        return resumed;
    }

    long next() {
        return next.get();
    }

    long claim() {
        return next.getAndIncrement();
    }

    CompletableFuture<Void> save(long number, Checkpoint.Part part) {
        CompletableFuture<Void> saved = new CompletableFuture<>();
        tell(new PartStore.Save(number, new CheckpointPart(part), saved));
        return saved;
    }

    void delete(long first, long end) {
        if (first < end) {
            tell(new PartStore.Delete(first, end));
        }
    }

    private void tell(Object message) {
        store.tell(message, ActorRef.noSender());
    }
}
