package chassis.tcp;

/** The congestion window: RFC 5681 with byte counting (RFC 3465), limited transmit (RFC 3042) and NewReno (RFC 6582). */
final class Congestion {
    private static final int DUPLICATE_THRESHOLD = 3;
    private static final long LARGEST_WINDOW = 1L << 30;

    private final long segmentBytes;
    private long window;
    private long threshold = LARGEST_WINDOW;
    private long acknowledgedInRound;
    private int duplicates;
    private boolean recovering;

    /** Losses below this offset belong to an episode that has been answered already. */
    private long recover;

    Congestion(int segmentBytes) {
        this.segmentBytes = segmentBytes;
        window = initialWindow();
    }

    long window() {
        return window;
    }

    /** How many bytes may be in flight. */
    long allowance() {
        return window + (recovering ? 0 : Math.min(duplicates, DUPLICATE_THRESHOLD - 1) * segmentBytes);
    }

    /** Whether a loss at this offset would be one of those that are being repaired. */
    boolean repairing(long offset) {
        return offset < recover;
    }

    /** New bytes are acknowledged. Returns whether that shows the next ones to be lost too. */
    boolean advanced(long offset, long bytes, long flight) {
        duplicates = 0;
        if (recovering && offset < recover) {
            window = Math.max(segmentBytes, window - bytes + (bytes >= segmentBytes ? segmentBytes : 0));
            return true;
        }
        if (recovering) {
            recovering = false;
            window = Math.min(threshold, Math.max(flight, segmentBytes) + segmentBytes);
        } else if (window < threshold) {
            window += Math.min(bytes, 2 * segmentBytes);
        } else {
            acknowledgedInRound += bytes;
            if (acknowledgedInRound >= window) {
                acknowledgedInRound -= window;
                window += segmentBytes;
            }
        }
        return false;
    }

    /**
     * A duplicate acknowledgement. Returns whether to retransmit now.
     *
     * @param conclusive whether it proves a loss without the usual three
     */
    boolean duplicate(long offset, long highest, boolean conclusive) {
        if (recovering) {
            window = Math.min(window + segmentBytes, LARGEST_WINDOW);
            return false;
        }
        duplicates++;
        if ((duplicates < DUPLICATE_THRESHOLD && !conclusive) || repairing(offset)) {
            return false;
        }
        halve(highest - offset, highest);
        window = threshold + Math.min(duplicates, DUPLICATE_THRESHOLD) * segmentBytes;
        recovering = true;
        return true;
    }

    void timedOut(long flight, long highest) {
        halve(flight, highest);
        window = segmentBytes;
        recovering = false;
        duplicates = 0;
    }

    /** RFC 5681, 4.1. */
    void idled() {
        window = Math.min(window, initialWindow());
    }

    private void halve(long flight, long highest) {
        threshold = Math.max(flight / 2, 2 * segmentBytes);
        acknowledgedInRound = 0;
        recover = highest;
    }

    /** RFC 6928. */
    private long initialWindow() {
        return Math.min(10 * segmentBytes, Math.max(2 * segmentBytes, 14_600));
    }
}
