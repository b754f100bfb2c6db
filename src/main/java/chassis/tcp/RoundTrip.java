package chassis.tcp;

/** The round-trip time and the retransmission timeout (RFC 6298). */
final class RoundTrip {
    static final long INITIAL_MILLIS = 1000;

    /** Linux's floor. With the RFC's one second, two losses in a row would outlast the shortest hold time. */
    static final long SHORTEST_MILLIS = 200;

    static final long LONGEST_MILLIS = 60_000;

    private static final long NOTHING = -1;

    private double smoothedMillis = NOTHING;
    private double variationMillis;
    private long timeoutMillis = INITIAL_MILLIS;
    private long timedOffset = NOTHING;
    private long timedAtMillis;

    boolean measured() {
        return smoothedMillis != NOTHING;
    }

    double smoothedMillis() {
        return Math.max(smoothedMillis, 0);
    }

    long timeoutMillis() {
        return timeoutMillis;
    }

    /** Times the first transmission of the bytes up to this offset, unless others are being timed. */
    void sent(long offset, long nowMillis) {
        if (timedOffset == NOTHING) {
            timedOffset = offset;
            timedAtMillis = nowMillis;
        }
    }

    /** Karn's rule: an acknowledgement that may answer either transmission measures nothing. */
    void retransmitted() {
        timedOffset = NOTHING;
    }

    /** While a long flight is repaired nothing can be measured, so mere progress undoes one back-off. */
    void acknowledged(long offset, long nowMillis) {
        if (timedOffset == NOTHING || offset < timedOffset) {
            timeoutMillis = Math.max(timeoutMillis / 2, estimateMillis());
            return;
        }
        timedOffset = NOTHING;
        double sample = (double) (nowMillis - timedAtMillis);
        variationMillis = measured() ? 0.75 * variationMillis + 0.25 * Math.abs(smoothedMillis - sample) : sample / 2;
        smoothedMillis = measured() ? 0.875 * smoothedMillis + 0.125 * sample : sample;
        endBackOff();
    }

    void backOff() {
        timeoutMillis = Math.min(2 * timeoutMillis, LONGEST_MILLIS);
    }

    void endBackOff() {
        timeoutMillis = estimateMillis();
    }

    private long estimateMillis() {
        long estimate = measured() ? (long) Math.ceil(smoothedMillis + 4 * variationMillis) : INITIAL_MILLIS;
        return Math.max(SHORTEST_MILLIS, Math.min(estimate, LONGEST_MILLIS));
    }
}
