package chassis.redundancy;

/** When to send an unacknowledged batch of routes again. The wait doubles with each repeat, up to a limit. */
public final class RepeatTimer {
    private static final long SHORTEST_MILLIS = 250;
    private static final long LONGEST_MILLIS = 2000;

    private long sentAtMillis;
    private long waitMillis;

    /** A new batch has gone out. */
    public void start(long nowMillis) {
        sentAtMillis = nowMillis;
        waitMillis = SHORTEST_MILLIS;
    }

    public boolean due(long nowMillis) {
        return idleMillis(nowMillis) >= waitMillis;
    }

    /** The batch has gone out again, and the next wait is longer. */
    public void backOff(long nowMillis) {
        sentAtMillis = nowMillis;
        waitMillis = Math.min(2 * waitMillis, LONGEST_MILLIS);
    }

    /** Since the last batch or repeat. */
    public long idleMillis(long nowMillis) {
        return nowMillis - sentAtMillis;
    }
}
