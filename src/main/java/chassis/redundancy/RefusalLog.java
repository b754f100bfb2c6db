package chassis.redundancy;

import chassis.net.IpAddress;

/** Says in the event log why a caller is turned away, at a rate that a flood cannot raise. */
public final class RefusalLog {
    private final Surroundings context;
    private final String what;
    private final Interval events;
    private long unlogged;

    /**
     * Logs one refusal in each period, and counts the others.
     *
     * @param what what is refused, such as "a connection"
     */
    public RefusalLog(Surroundings context, String what, long periodMillis) {
        this.context = context;
        this.what = what;
        events = context.every(periodMillis);
    }

    public void refused(IpAddress address, String reason) {
        if (!events.due()) {
            unlogged++;
            return;
        }
        String others = unlogged == 0 ? "" : " (and " + unlogged + " more since the last such event)";
        unlogged = 0;
        context.record(
                EventKind.CONNECTION_REFUSED,
                address.toString(),
                "refused " + what + " from " + address + ": " + reason + others);
    }
}
