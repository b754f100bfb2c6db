package chassis.net;

/** Lets something happen so many times a second. */
public final class Budget {
    private final int perSecond;
    private long second = Long.MIN_VALUE;
    private int spent;

    public Budget(int perSecond) {
        this.perSecond = perSecond;
    }

    public boolean spend(long nowMillis) {
        if (nowMillis / 1000 != second) {
            second = nowMillis / 1000;
            spent = 0;
        }
        if (spent == perSecond) {
            return false;
        }
        spent++;
        return true;
    }
}
