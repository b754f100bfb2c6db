package chassis.redundancy;

import chassis.net.Family;
import chassis.tcp.ControlBlock;
import chassis.tcp.Segment;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;

/** One item of the sync log. Every standby gets every change, and skips those that are meant for another. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface Change {
    /** About how much memory and fabric it takes. */
    default int weight() {
        return 128;
    }

    /** A change for one standby. */
    sealed interface Addressed extends Change {
        String standby();
    }

    /** A new connection, which every standby mirrors from its beginning. */
    record Opened(Socket socket, SessionImage image) implements Change {}

    record Advanced(long connection, SessionImage image) implements Change {
        @Override
        public int weight() {
            int weight = 512;
            for (SessionImage.TableState table : image.tables().values()) {
                weight += table.exchange() == null
                        ? 0
                        : Long.BYTES * table.exchange().differing().length;
            }
            return weight;
        }
    }

    /** Whole messages from the peer, which the active engine has processed. */
    record Inbound(long connection, byte[] bytes) implements Change {
        @Override
        public int weight() {
            return 64 + bytes.length;
        }
    }

    /** Whole messages for one session, or for the members of an update group. */
    record Outbound(long[] connections, byte[] bytes) implements Change {
        @Override
        public int weight() {
            return 64 + 8 * connections.length + bytes.length;
        }
    }

    /** The card has passed the outbound stream to its kernel up to this offset. */
    record Confirmed(long connection, long offset) implements Change {}

    record Closed(long connection) implements Change {}

    record PeerNoted(String peer, PeerRecord record) implements Change {}

    /** A change to whole tables, which must come after everything that the session's streams carried before it. */
    sealed interface TableChange extends Change {
        long connection();
    }

    /** The session has ended, and its routes stay as stale. */
    record Retained(long connection, SessionImage image) implements TableChange {}

    /** The session is established, and takes the tables of one that was retained. */
    record Inherited(long connection, long from, SessionImage image) implements TableChange {}

    /** The family's routes that are still stale are withdrawn. */
    record Swept(long connection, Family family) implements TableChange {}

    /** The table's checksums have been compared with the peer's, and differ in these buckets. */
    record Compared(long connection, Direction direction, long[] buckets, Family family) implements TableChange {}

    /** Begins the snapshot of one session, with its streams at these offsets. */
    record CopyBegun(String standby, Socket socket, SessionImage image, long inOffset, long outOffset)
            implements Addressed {}

    /** Outbound bytes that were written before the snapshot began and that the card has not confirmed. */
    record TailCopied(String standby, long connection, byte[] bytes) implements Addressed {
        @Override
        public int weight() {
            return 64 + bytes.length;
        }
    }

    /** A piece of the session's Adj-RIB-In or Adj-RIB-Out, as UPDATEs. */
    record TableCopied(String standby, long connection, Direction direction, boolean stale, byte[] updates)
            implements Addressed {
        @Override
        public int weight() {
            return 64 + updates.length;
        }
    }

    record CopyEnded(String standby, long connection) implements Addressed {}

    /** The standby has been sent every session that it will get for now. */
    record Synced(String standby) implements Addressed {}

    /** The standby no longer mirrors the session, and must forget it. */
    record Unreplicated(String standby, long connection) implements Addressed {}

    /** Asks the standby to report every session that it holds. */
    record Audit(String standby) implements Addressed {}

    /** Sets up the TCP control block of a connection on a packet port. Its unread data follows as segments. */
    record BlockCopied(String standby, long connection, ControlBlock.Image image) implements Addressed {}

    /**
     * Inbound TCP segments, which the active engine's TCP has yet to see.
     *
     * @param released the inbound offset below which the control block may forget the bytes
     */
    record Segments(long connection, long released, List<Segment> segments) implements Change {
        @Override
        public int weight() {
            return 64 + segments.stream().mapToInt(Segment::weight).sum();
        }
    }
}
