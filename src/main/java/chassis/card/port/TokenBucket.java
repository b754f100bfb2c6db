package chassis.card.port;

/** A rate limit. It starts full. */
final class TokenBucket {
    private static final long TOKEN = 1000;

    /** Packets a second, and how many may come at once. */
    record Rate(int perSecond, int burst) {}

    private final Rate rate;
    private long thousandths;
    private long filledMillis;

    TokenBucket(Rate rate) {
        this.rate = rate;
        thousandths = rate.burst * TOKEN;
    }

    synchronized boolean take(long nowMillis) {
        if (nowMillis > filledMillis) {
            thousandths = Math.min(rate.burst * TOKEN, thousandths + (nowMillis - filledMillis) * rate.perSecond);
            filledMillis = nowMillis;
        }
        if (thousandths < TOKEN) {
            return false;
        }
        thousandths -= TOKEN;
        return true;
    }
}
