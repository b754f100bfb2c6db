package chassis.redundancy;

/**
 * What is known of a peer beyond its sessions, which every engine keeps.
 *
 * @param error why its last session or connection ended
 * @param idleUntilMillis before this it gets no session, because it has sent too much
 * @param limit its limit on routes at that time; raising it ends the wait
 */
public record PeerRecord(String error, long errorAtMillis, long idleUntilMillis, int limit) {
    public boolean keepsIdle(long nowMillis, int presentLimit) {
        return nowMillis < idleUntilMillis && presentLimit <= limit;
    }

    public PeerRecord released() {
        return new PeerRecord(error, errorAtMillis, 0, 0);
    }
}
