package chassis.card.element;

import chassis.redundancy.Link;
import chassis.redundancy.Report;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The punted packets that the master has not confirmed. A new master gets them too, so that the peers need not wait for
 * their retransmission timers after a takeover.
 */
final class PuntBacklog {
    private static final int BATCH_BYTES = 32 * 1024;
    private static final int LIMIT_BYTES = 8 * 1024 * 1024;

    /** About what a packet takes beyond its bytes. */
    private static final int OVERHEAD_BYTES = 64;

    /** A batch, and the link's count when the master has it. */
    private record Sent(long count, Report.Punted batch, int bytes) {}

    private final ArrayDeque<Sent> sent = new ArrayDeque<>();
    private @Nullable Link<Report> link;
    private List<byte[]> open = new ArrayList<>();
    private int openBytes;
    private int sentBytes;
    private int dropped;

    void attach(Link<Report> next) {
        link = next;
        for (int left = sent.size(); left > 0; left--) {
            Sent old = sent.remove();
            sent.add(new Sent(next.add(old.batch), old.batch, old.bytes));
        }
    }

    /** With no link or no room the packet is dropped, and the next report says so. */
    void add(byte[] packet) {
        if (link == null || sentBytes >= LIMIT_BYTES) {
            dropped = Math.max(dropped, dropped + 1);
            return;
        }
        if (openBytes + packet.length > BATCH_BYTES) {
            flush();
        }
        open.add(packet);
        openBytes += OVERHEAD_BYTES + packet.length;
    }

    void flush() {
        if (link == null) {
            return;
        }
        while (!sent.isEmpty() && sent.element().count <= link.acknowledged()) {
            sentBytes -= sent.remove().bytes;
        }
        if (!open.isEmpty()) {
            Report.Punted batch = new Report.Punted(open, dropped);
            sent.add(new Sent(link.add(batch), batch, openBytes));
            sentBytes += openBytes;
            open = new ArrayList<>();
            openBytes = 0;
            dropped = 0;
        }
    }
}
