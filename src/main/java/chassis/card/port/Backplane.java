package chassis.card.port;

import chassis.config.PortConfig;
import chassis.net.packet.Train;
import chassis.redundancy.Outbox;
import chassis.redundancy.Signal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Takes packets to the ports of other cards. A packet leaves at once while few batches are unconfirmed, and otherwise
 * joins the next, so batches grow with the load. Nothing is sent twice. A card that stops confirming gets only empty
 * batches until it answers, which keeps its packets from piling up in the fabric.
 */
final class Backplane {
    static final int WINDOW_BATCHES = 2;
    static final int BATCH_BYTES = 256 << 10;
    static final int QUEUE_BYTES = 4 << 20;
    static final long PATIENCE_MILLIS = 1000;

    private static final int OVERHEAD_BYTES = 64;

    /** Whom a loss is counted against, and for how many packets. */
    private record Origin(Port port, int packets) {
        void lose() {
            port.drop(Drop.BACKPLANE, packets);
        }
    }

    private record Queued(Origin origin, String port, byte[] packet, int segmentBytes) {
        int weight() {
            return packet.length + OVERHEAD_BYTES;
        }
    }

    private record Batch(long number, long sentMillis, List<Origin> origins) {}

    /** The way to one card. */
    private final class Channel {
        private final String card;
        private final ArrayDeque<Queued> queue = new ArrayDeque<>();
        private final ArrayDeque<Batch> unconfirmed = new ArrayDeque<>();
        private int queuedBytes;
        private long number;
        private boolean silent;

        Channel(String card) {
            this.card = card;
        }

        void offer(Queued queued, long nowMillis) {
            if (silent || queuedBytes + queued.weight() > QUEUE_BYTES) {
                queued.origin.lose();
                return;
            }
            queue.add(queued);
            queuedBytes += queued.weight();
            flush(nowMillis);
        }

        /** The fabric keeps order, so an earlier batch that is still unconfirmed is lost. */
        void confirmed(long confirmedNumber, long nowMillis) {
            if (confirmedNumber > number) {
                return;
            }
            silent = false;
            while (!unconfirmed.isEmpty() && unconfirmed.element().number <= confirmedNumber) {
                Batch batch = unconfirmed.remove();
                if (batch.number < confirmedNumber) {
                    lose(batch);
                }
            }
            flush(nowMillis);
        }

        void tick(long nowMillis) {
            if (!unconfirmed.isEmpty() && nowMillis - unconfirmed.element().sentMillis >= PATIENCE_MILLIS) {
                silent = true;
                unconfirmed.forEach(this::lose);
                unconfirmed.clear();
                queue.forEach(queued -> queued.origin.lose());
                queue.clear();
                queuedBytes = 0;
            }
            // The answer to an empty batch also opens a window that lost batches have closed.
            if (silent || unconfirmed.size() == WINDOW_BATCHES) {
                outbox.send(card, new Signal.Transit(++number, List.of(), List.of(), List.of()));
            }
        }

        private void flush(long nowMillis) {
            while (!queue.isEmpty() && unconfirmed.size() < WINDOW_BATCHES) {
                List<Origin> origins = new ArrayList<>();
                List<String> ports = new ArrayList<>();
                List<byte[]> packets = new ArrayList<>();
                List<Integer> segmentBytes = new ArrayList<>();
                int leftBytes = queuedBytes - BATCH_BYTES;
                while (!queue.isEmpty() && queuedBytes > leftBytes) {
                    Queued queued = queue.remove();
                    queuedBytes -= queued.weight();
                    origins.add(queued.origin);
                    ports.add(queued.port);
                    packets.add(queued.packet);
                    segmentBytes.add(queued.segmentBytes);
                }
                unconfirmed.add(new Batch(++number, nowMillis, origins));
                outbox.send(card, new Signal.Transit(number, ports, packets, segmentBytes));
            }
        }

        private void lose(Batch batch) {
            batch.origins.forEach(Origin::lose);
        }
    }

    private final Outbox outbox;
    private final Map<String, Channel> channels = new HashMap<>();

    Backplane(Outbox outbox) {
        this.outbox = outbox;
    }

    synchronized void offer(Port origin, PortConfig to, byte[] packet, int length, long nowMillis) {
        channels.computeIfAbsent(to.card(), Channel::new)
                .offer(new Queued(new Origin(origin, 1), to.name(), Arrays.copyOf(packet, length), 0), nowMillis);
    }

    synchronized void offer(Port origin, PortConfig to, Train train, long nowMillis) {
        Queued queued = new Queued(
                new Origin(origin, train.count()), to.name(), train.packet().toArray(), train.segmentBytes());
        channels.computeIfAbsent(to.card(), Channel::new).offer(queued, nowMillis);
    }

    synchronized void confirmed(String card, long number, long nowMillis) {
        channels.computeIfAbsent(card, Channel::new).confirmed(number, nowMillis);
    }

    synchronized void tick(long nowMillis) {
        channels.values().forEach(channel -> channel.tick(nowMillis));
    }
}
