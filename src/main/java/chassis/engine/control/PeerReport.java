package chassis.engine.control;

import chassis.bgp.policy.Relation;
import chassis.bgp.rib.AdjRibIn;
import chassis.bgp.session.Agreement;
import chassis.bgp.wire.Open;
import chassis.config.PeerConfig;
import chassis.config.Text;
import chassis.fabric.Context;
import chassis.fabric.status.PeerDetails;
import chassis.fabric.status.SessionStatus;
import chassis.net.Family;
import chassis.redundancy.Direction;
import chassis.redundancy.PeerRecord;
import chassis.redundancy.SessionImage;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Describes one peer in full. */
final class PeerReport {
    private PeerReport() {}

    static PeerDetails of(Context context, Peer peer, SessionStatus status) {
        PeerConfig config = peer.config();
        Connection tables = peer.tables();
        PeerRecord record = peer.record();
        Map<Family, PeerDetails.Table> families = new EnumMap<>(Family.class);
        config.routing().families().forEach(family -> families.put(family, table(tables, family)));
        Relation internal = config.routing().client() ? Relation.CLIENT : Relation.INTERNAL;
        boolean untilCleared = record != null && record.idleUntilMillis() == Long.MAX_VALUE && peer.idleMillis() > 0;
        return new PeerDetails(
                config.name(),
                status,
                config.asn() == context.config().asn() ? internal : Relation.EXTERNAL,
                config.importPolicy().name(),
                config.exportPolicy().name(),
                config.routing().maxPrefixes(),
                config.security().password() != null,
                config.security().ttlSecurity(),
                config.security().multihop(),
                config.shutdown(),
                untilCleared ? -1 : peer.idleMillis(),
                record == null ? null : Math.max(0, context.nowMillis() - record.errorAtMillis()),
                families,
                tables != null && tables.established() ? session(tables) : null);
    }

    private static PeerDetails.Table table(@Nullable Connection connection, Family family) {
        if (connection == null) {
            return new PeerDetails.Table(false, 0, 0, 0, 0, false, false);
        }
        AdjRibIn in = connection.tables().in(family);
        SessionImage.TableState state = connection.image().table(family);
        boolean carried =
                connection.established() && connection.image().agreement().carries(family);
        return new PeerDetails.Table(
                carried,
                in.size(),
                in.accepted(),
                in.stale(),
                carried ? connection.tables().out(family).size() : 0,
                carried && state.received(),
                carried && !state.owed().contains(SessionImage.Owed.END_OF_RIB));
    }

    private static PeerDetails.Session session(Connection connection) {
        Agreement agreement = connection.image().agreement();
        return new PeerDetails.Session(
                connection.socket().local(),
                connection.socket().remote(),
                agreement.remote().routerId(),
                (int) (agreement.holdMillis() / 1000),
                capabilities(agreement.local()),
                capabilities(agreement.remote()),
                connection.offset(Direction.RECEIVE),
                connection.offset(Direction.SEND));
    }

    private static List<String> capabilities(Open open) {
        List<String> names = new ArrayList<>();
        open.families().stream().sorted().forEach(family -> names.add(Text.keyword(family)));
        if (open.fourByteAs()) {
            names.add("4-byte-as");
        }
        if (open.routeRefresh()) {
            names.add("route-refresh");
        }
        if (open.extendedMessages()) {
            names.add("extended-messages");
        }
        if (open.gracefulRestart() != null) {
            names.add("graceful-restart");
        }
        if (open.gracefulFailover() != null) {
            names.add("graceful-failover");
        }
        return names;
    }
}
