package chassis.redundancy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * One end of a reliable, ordered link over the fabric. Items are numbered, and sent again when the other end sees a gap,
 * which the next frame or heartbeat shows it. No timer repeats anything, so nothing piles up for a frozen node. The link
 * sets no limit of its own: the windows of the connections that it carries do.
 */
public final class Link<T extends Link.Item> {
    private static final int FRAME_BYTES = 256 * 1024;
    private static final long REPEAT_MILLIS = 200;

    /** What a link carries. */
    public interface Item {
        /** About how many bytes it takes in a frame. */
        default int weight() {
            return 128;
        }
    }

    /**
     * The head of a frame.
     *
     * @param position how many items precede this frame's
     * @param received how many items this end has had
     * @param gap whether it wants those after them again
     */
    public record Header(long position, long received, boolean gap) {}

    private final ArrayDeque<T> unacknowledged = new ArrayDeque<>();
    private final ArrayDeque<T> unsent = new ArrayDeque<>();
    private final Interval repeat;
    private final Interval heartbeat;
    private long acknowledged;
    private long received;
    private boolean gap;

    public Link(NodeClock clock) {
        repeat = new Interval(clock, REPEAT_MILLIS);
        heartbeat = new Interval(clock, Surroundings.HEARTBEAT_MILLIS);
    }

    /** Queues the item, and returns the count that {@link #acknowledged} reaches when the other end has it. */
    public long add(T item) {
        unsent.add(item);
        return acknowledged + unacknowledged.size() + unsent.size();
    }

    public long acknowledged() {
        return acknowledged;
    }

    /** Takes a frame from the other end, and returns those of its items that are next. */
    public <I> List<I> receive(Header header, List<I> items) {
        for (; acknowledged < header.received; acknowledged++) {
            (unacknowledged.isEmpty() ? unsent : unacknowledged).remove();
        }
        if (header.gap && header.received == acknowledged && repeat.due()) {
            while (!unacknowledged.isEmpty()) {
                unsent.addFirst(unacknowledged.removeLast());
            }
        }
        gap = header.position > received;
        if (gap || header.position + items.size() <= received) {
            return List.of();
        }
        List<I> fresh = items.subList((int) (received - header.position), items.size());
        received += fresh.size();
        return fresh;
    }

    /** Sends what is queued, or an empty frame if a heartbeat is due. */
    public void flush(BiConsumer<Header, List<T>> sender) {
        while (!unsent.isEmpty() || heartbeat.due()) {
            Header header = new Header(acknowledged + unacknowledged.size(), received, gap);
            List<T> items = new ArrayList<>();
            int bytes = 0;
            while (bytes < FRAME_BYTES && !unsent.isEmpty()) {
                T item = unsent.remove();
                bytes += item.weight();
                items.add(item);
            }
            unacknowledged.addAll(items);
            heartbeat.restart();
            sender.accept(header, items);
        }
    }
}
