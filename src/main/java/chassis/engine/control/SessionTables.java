package chassis.engine.control;

import static java.util.Objects.requireNonNull;

import chassis.bgp.rib.AdjRibIn;
import chassis.bgp.rib.AdjRibOut;
import chassis.bgp.rib.Neighbour;
import chassis.bgp.rib.Rib;
import chassis.bgp.rib.Ribs;
import chassis.bgp.rib.RouteSet;
import chassis.bgp.session.Agreement;
import chassis.bgp.wire.Update;
import chassis.net.Family;
import chassis.redundancy.Direction;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A session's Adj-RIB-In and Adj-RIB-Out for each family. Those of a family that it does not carry stay empty. */
final class SessionTables {
    private final Map<Family, AdjRibIn> in = new EnumMap<>(Family.class);
    private final Map<Family, AdjRibOut> out = new EnumMap<>(Family.class);
    private List<Family> carried = List.of();

    /** The footprint of a while ago. */
    private long settledBytes;

    SessionTables(Ribs ribs, Neighbour neighbour) {
        for (Rib rib : ribs.all()) {
            in.put(rib.family(), new AdjRibIn(rib, neighbour));
            out.put(rib.family(), new AdjRibOut(rib));
        }
    }

    AdjRibIn in(Family family) {
        return requireNonNull(in.get(family));
    }

    AdjRibOut out(Family family) {
        return requireNonNull(out.get(family));
    }

    /** The tables that one stream builds. */
    List<RouteSet> of(Direction direction) {
        return List.copyOf(direction == Direction.RECEIVE ? in.values() : out.values());
    }

    int received() {
        return in.values().stream().mapToInt(AdjRibIn::size).sum();
    }

    int accepted() {
        return in.values().stream().mapToInt(AdjRibIn::accepted).sum();
    }

    int stale() {
        return in.values().stream().mapToInt(AdjRibIn::stale).sum();
    }

    int advertised() {
        return out.values().stream().mapToInt(AdjRibOut::size).sum();
    }

    /** A family with more routes than this, if any. Stale ones do not count, since those that do not come again will go. */
    @Nullable
    Family exceeds(int limit) {
        for (int i = 0; i < carried.size(); i++) {
            AdjRibIn table = in(carried.get(i));
            if (table.size() - table.stale() > limit) {
                return carried.get(i);
            }
        }
        return null;
    }

    /** About how much memory the peer's routes take. */
    long footprint() {
        return in.values().stream().mapToLong(AdjRibIn::footprint).sum();
    }

    /** How much of that is recent. */
    long growth() {
        return footprint() - settledBytes;
    }

    /** Halves the weight of all growth so far. */
    void age() {
        settledBytes += growth() > 1 ? growth() / 2 : growth();
    }

    void agree(Agreement agreement, Neighbour neighbour) {
        carried = agreement.families();
        for (Family family : Family.values()) {
            in(family).neighbour(neighbour);
            if (!carried.contains(family)) {
                out(family).close();
            } else if (agreement.gracefulFailover()) {
                // From here on they are kept up to date, so a failover finds them ready.
                in(family).digest();
                out(family).digest();
            }
        }
    }

    /** Routes of a family that the session does not carry are ignored (RFC 4760, 8). */
    void apply(Direction direction, Update update) {
        for (int i = 0; i < carried.size(); i++) {
            (direction == Direction.RECEIVE ? in(carried.get(i)) : out(carried.get(i))).apply(update);
        }
    }

    void applyAsStale(Update update) {
        carried.forEach(family -> in(family).applyAsStale(update));
    }

    void markStale() {
        in.values().forEach(AdjRibIn::markStale);
    }

    void forgetSent() {
        out.values().forEach(AdjRibOut::close);
    }

    void close() {
        forgetSent();
        in.values().forEach(AdjRibIn::close);
    }
}
