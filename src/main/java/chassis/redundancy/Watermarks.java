package chassis.redundancy;

import chassis.bgp.wire.Header;

/**
 * The limits of one socket buffer, in bytes. Ordinary traffic stops at {@code high}. The room above takes the chunk that
 * crossed the mark, then critical updates, and its last bytes are kept for keepalives.
 *
 * @param chunk the most that is put in at once
 */
public record Watermarks(int capacity, int high, int low, int chunk) {
    public static final int KEEPALIVE_RESERVE = 1024;

    private static final int LARGEST_CHUNK = Header.MAX_EXTENDED_BYTES + 1;
    private static final int SMALLEST_CHUNK = Header.MAX_MESSAGE_BYTES + 1024;

    /** The marks, with a chunk small enough that crossing the high one leaves room above it. */
    public static Watermarks between(int capacity, int high, int low) {
        int chunk = Math.max(SMALLEST_CHUNK, Math.min(LARGEST_CHUNK, (capacity - high) / 3));
        return new Watermarks(capacity, high, low, chunk);
    }

    /** Whether a chunk can hold any message of RFC 8654. */
    public boolean holdsExtendedMessages() {
        return chunk >= Header.MAX_EXTENDED_BYTES;
    }

    /** The most chunks that the buffer can hold, since each is at least one message. */
    public int maxChunks() {
        return capacity / Header.BYTES;
    }
}
