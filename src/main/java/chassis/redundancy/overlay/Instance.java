package chassis.redundancy.overlay;

import chassis.redundancy.Interval;
import chassis.redundancy.Surroundings;
import chassis.redundancy.overlay.CardMessage.Delivery;
import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One protocol running for one card on one engine, as the active instance or as a backup. */
final class Instance<P extends MessageProtocol> {

    private static final int INPUTS_PER_CHECKPOINT = 2048;
    private static final long BYTES_PER_CHECKPOINT = 8L << 20;
    private static final long CHECKPOINT_REPEAT_MILLIS = 500;
    private static final long OUTPUT_REPEAT_MILLIS = 250;
    private static final long MAX_OUTPUT_BYTES = 32L << 20;

    final String card;
    final long run;

    private final Surroundings context;
    private final Supplier<P> factory;
    private final InputLog log = new InputLog();
    private final ArrayDeque<Output> unacknowledged = new ArrayDeque<>();
    private final Interval outputRepeats;
    private final Interval checkpointRepeats;
    private P protocol;
    private long association;
    private @Nullable Delivery latest;
    private @Nullable Lease lease;
    private boolean answerOwed;
    private long heardAtMillis;
    private long deliveredAtMillis;
    private long inSyncAtMillis = Long.MIN_VALUE;
    private long applied;
    private long timeMillis;
    private long outputsTaken;
    private int outputsSent;
    private long outputBytes;
    private long checkpointedAtMillis;
    private long journaled;
    private long journaledCheckpoint;

    Instance(Surroundings context, String card, long run, Supplier<P> factory) {
        this.context = context;
        this.card = card;
        this.run = run;
        this.factory = factory;
        protocol = factory.get();
        outputRepeats = context.every(OUTPUT_REPEAT_MILLIS);
        checkpointRepeats = context.every(CHECKPOINT_REPEAT_MILLIS);
    }

    P protocol() {
        return protocol;
    }

    long association() {
        return association;
    }

    /** Null for a backup. */
    @Nullable
    Lease lease() {
        return lease;
    }

    /** Whether it has all that the card had at some delivery after that time. */
    boolean inSyncAfter(long millis) {
        return inSyncAtMillis > millis;
    }

    long silentMillis() {
        return context.awakeMillis() - heardAtMillis;
    }

    boolean busy() {
        return applied < log.head();
    }

    /** Whether the card has stopped taking its output, so that it must give the association up. */
    boolean choked() {
        return outputBytes > MAX_OUTPUT_BYTES;
    }

    void replay(Recording recording) {
        take(recording.checkpoint(), recording.inputs());
        journaled = log.head();
        journaledCheckpoint = log.start();
        apply(Integer.MAX_VALUE);
    }

    /** A card asks anew only after it has dropped the engine. */
    void bind(long id) {
        if (id != association) {
            association = id;
            latest = null;
            hold(null);
        }
        heardAtMillis = context.awakeMillis();
        answerOwed = true;
    }

    void deliver(Delivery delivery) {
        take(delivery.checkpoint(), delivery.inputs());
        if (latest != null && delivery.frame() < latest.frame()) {
            return;
        }
        latest = delivery;
        deliveredAtMillis = context.nowMillis();
        heardAtMillis = context.awakeMillis();
        answerOwed = true;
        Lease granted = delivery.lease();
        hold(granted != null && granted.engine().equals(context.self()) ? granted : null);
        for (; lease != null && outputsTaken < delivery.outputsTaken(); outputsTaken++) {
            outputBytes -= unacknowledged.remove().payload().weight();
            outputsSent = Math.max(0, outputsSent - 1);
            outputRepeats.restart();
        }
    }

    /** Gives the protocol some of the inputs that wait, and then the time up to which it has had them all. */
    void apply(int count) {
        for (Input input : log.after(applied, count, Long.MAX_VALUE)) {
            timeMillis = Math.max(timeMillis, input.timeMillis());
            protocol.take(input.payload(), timeMillis, this::say);
            applied++;
            answerOwed = true;
        }
        if (latest != null && applied >= latest.head()) {
            inSyncAtMillis = deliveredAtMillis;
            timeMillis = Math.max(timeMillis, latest.timeMillis());
        }
        if (answerOwed) {
            protocol.advance(timeMillis, this::say);
        }
    }

    /** A backup's output is discarded. */
    void say(Output output) {
        if (lease != null) {
            unacknowledged.add(output);
            outputBytes += output.payload().weight();
        }
    }

    EngineMessage.@Nullable Receipt answer(Preference preference, int load, long checkpointMillis) {
        if (!answerOwed) {
            return null;
        }
        answerOwed = false;
        ProtocolCheckpoint checkpoint = checkpointDue(checkpointMillis)
                ? new ProtocolCheckpoint(applied, timeMillis, protocol.checkpoint())
                : null;
        if (outputsSent > 0 && outputRepeats.due()) {
            outputsSent = 0;
        }
        long before = outputsTaken + outputsSent;
        return new EngineMessage.Receipt(
                association,
                preference,
                applied,
                log.start(),
                latest != null && latest.summoned() && applied >= latest.head(),
                lease == null ? 0 : lease.epoch(),
                load,
                before,
                checkpoint == null ? nextOutputs() : List.of(),
                checkpoint);
    }

    /** What the journal lacks, which is then taken to be written. */
    @Nullable
    Recording unjournaled() {
        ProtocolCheckpoint checkpoint = log.start() > journaledCheckpoint ? log.checkpoint() : null;
        List<Input> inputs = log.after(Math.max(journaled, log.start()), Integer.MAX_VALUE, Long.MAX_VALUE);
        journaled = log.head();
        journaledCheckpoint = log.start();
        return checkpoint == null && inputs.isEmpty() ? null : new Recording(card, run, checkpoint, inputs);
    }

    void journalLost() {
        journaled = 0;
        journaledCheckpoint = 0;
    }

    void close() {
        protocol.close();
    }

    private void take(@Nullable ProtocolCheckpoint checkpoint, List<Input> inputs) {
        if (checkpoint != null && checkpoint.number() > applied) {
            protocol.close();
            protocol = factory.get();
            protocol.restore(checkpoint.state());
            applied = checkpoint.number();
            timeMillis = Math.max(timeMillis, checkpoint.timeMillis());
            if (lease != null) {
                protocol.activate(timeMillis, this::say);
            }
        }
        if (checkpoint != null && checkpoint.number() > log.start()) {
            checkpointedAtMillis = context.nowMillis();
        }
        log.take(checkpoint, inputs);
    }

    private void hold(@Nullable Lease next) {
        if (Objects.equals(next, lease)) {
            return;
        }

        lease = next;
        unacknowledged.clear();
        outputBytes = 0;
        outputsTaken = 0;
        outputsSent = 0;
        checkpointedAtMillis = context.nowMillis();
        if (next != null) {
            protocol.activate(timeMillis, this::say);
        }
    }

    private boolean checkpointDue(long intervalMillis) {
        return lease != null
                && applied > log.start()
                && (context.nowMillis() - checkpointedAtMillis >= intervalMillis
                        || applied - log.start() >= INPUTS_PER_CHECKPOINT
                        || log.bytes() >= BYTES_PER_CHECKPOINT)
                && checkpointRepeats.due();
    }

    private List<Output> nextOutputs() {
        if (outputsSent == 0) {
            outputRepeats.restart();
        }
        List<Output> outputs = new ArrayList<>();
        int bytes = 0;
        for (Output output : Iterables.skip(unacknowledged, outputsSent)) {
            bytes += output.payload().weight();
            if (bytes > Association.FRAME_BYTES && !outputs.isEmpty()) {
                break;
            }
            outputs.add(output);
        }
        outputsSent += outputs.size();
        return outputs;
    }
}
