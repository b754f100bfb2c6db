package chassis.redundancy;

import static java.util.Objects.requireNonNull;

import chassis.bgp.session.Agreement;
import chassis.bgp.session.ChecksumExchange;
import chassis.bgp.session.SessionState;
import chassis.bgp.wire.Open;
import chassis.net.Family;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a standby needs of a session beyond its two streams. A session that has ended and left stale routes is Idle.
 *
 * @param sinceMillis when it reached this state
 * @param terms the digest of the settings that it was opened with
 * @param tables how far each family has come
 */
public record SessionImage(
        SessionState state,
        Open local,
        @Nullable Open remote,
        long sinceMillis,
        int terms,
        Map<Family, TableState> tables,
        @Nullable Stale stale) {

    /** Work that a new active engine must finish. */
    public enum Owed {
        END_OF_RIB,
        REFRESH
    }

    /**
     * The terms on which stale routes are kept.
     *
     * @param unconditional whether they are kept by this side's choice, and so whatever the peer's next OPEN says
     */
    public record Stale(long untilMillis, boolean unconditional) {}

    /**
     * One family of a session.
     *
     * @param owed what the peer has still to be sent
     * @param received whether the peer has sent End-of-RIB
     * @param exchange how far the checksums have been compared, if the session has graceful failover
     */
    public record TableState(
            Set<Owed> owed, boolean received, @Nullable ChecksumExchange exchange) {
        static final TableState BLANK = new TableState(Set.of(), false, null);
    }

    /** A connection that has just come up. */
    public static SessionImage opening(Open local, int terms, long nowMillis) {
        return new SessionImage(SessionState.ACTIVE, local, null, nowMillis, terms, Map.of(), null);
    }

    /** From OpenConfirm on. */
    public Agreement agreement() {
        return new Agreement(local, requireNonNull(remote));
    }

    public TableState table(Family family) {
        return tables.getOrDefault(family, TableState.BLANK);
    }

    /** Whether the peer has sent End-of-RIB for every family of the session. */
    public boolean tableReceived() {
        return remote != null
                && agreement().families().stream()
                        .allMatch(family -> table(family).received());
    }

    public SessionImage in(SessionState next, @Nullable Open peerOpen, long nowMillis) {
        return new SessionImage(next, local, peerOpen, nowMillis, terms, tables, stale);
    }

    public SessionImage owing(Family family, Owed more) {
        TableState table = table(family);
        Set<Owed> all = EnumSet.of(more);
        all.addAll(table.owed);
        return with(family, new TableState(all, table.received, table.exchange));
    }

    public SessionImage settled(Family family) {
        return with(family, new TableState(Set.of(), table(family).received, table(family).exchange));
    }

    public SessionImage withTableReceived(Family family) {
        return with(family, new TableState(table(family).owed, true, table(family).exchange));
    }

    public SessionImage withExchange(Family family, ChecksumExchange next) {
        return with(family, new TableState(table(family).owed, table(family).received, next));
    }

    public SessionImage withStale(@Nullable Stale kept) {
        return new SessionImage(state, local, remote, sinceMillis, terms, tables, kept);
    }

    private SessionImage with(Family family, TableState table) {
        Map<Family, TableState> all = new EnumMap<>(Family.class);
        all.putAll(tables);
        all.put(family, table);
        return new SessionImage(state, local, remote, sinceMillis, terms, all, stale);
    }
}
