package chassis.card.port;

import chassis.config.PortConfig.Impairment;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;

/** One direction of a bad link. The seed and a packet's place in the stream decide its fate, whatever the timing. */
final class Impairer {
    /** How long a reordered packet is held, so that those behind it pass. */
    static final long REORDER_MILLIS = 5;

    static final long MAX_HELD_BYTES = 8 << 20;
    private static final int OVERHEAD_BYTES = 256;

    /** Takes a packet from the start of an array, and may change it but not keep it. */
    @FunctionalInterface
    interface Sink {
        void take(byte[] packet, int length);
    }

    private final Impairment impairment;
    private final SplittableRandom random;
    private final Timing timing;
    private final Sink sink;
    private final AtomicLong heldBytes = new AtomicLong();

    Impairer(Impairment impairment, SplittableRandom random, Timing timing, Sink sink) {
        this.impairment = impairment;
        this.random = random;
        this.timing = timing;
        this.sink = sink;
    }

    /** Returns false if the packet is lost. */
    boolean pass(byte[] packet, int length) {
        if (impairment.harmless()) {
            sink.take(packet, length);
            return true;
        }
        boolean lost;
        boolean duplicated;
        boolean reordered;
        synchronized (random) {
            lost = random.nextDouble() < impairment.loss();
            duplicated = random.nextDouble() < impairment.duplication();
            reordered = random.nextDouble() < impairment.reordering();
        }
        if (lost || heldBytes.get() >= MAX_HELD_BYTES) {
            return false;
        }
        long delayMillis = impairment.delay().toMillis();
        if (duplicated) {
            deliver(Arrays.copyOf(packet, length), delayMillis);
        }
        deliver(Arrays.copyOf(packet, length), delayMillis + (reordered ? REORDER_MILLIS : 0));
        return true;
    }

    private void deliver(byte[] copy, long delayMillis) {
        if (delayMillis == 0) {
            sink.take(copy, copy.length);
            return;
        }
        heldBytes.addAndGet(copy.length + OVERHEAD_BYTES);
        timing.after(delayMillis, () -> {
            heldBytes.addAndGet(-copy.length - OVERHEAD_BYTES);
            sink.take(copy, copy.length);
        });
    }
}
