package chassis.engine.control;

import static java.util.Objects.requireNonNull;

import chassis.bgp.rib.Candidate;
import chassis.bgp.rib.Neighbour;
import chassis.bgp.rib.Reach;
import chassis.bgp.rib.Rib;
import chassis.bgp.rib.Ribs;
import chassis.bgp.rib.RouteSet;
import chassis.bgp.rib.Verdict;
import chassis.bgp.wire.AsPath;
import chassis.bgp.wire.AttributeText;
import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.fabric.status.RouteListing;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;
import chassis.redundancy.Direction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Lists parts of the RIB for people. */
final class RouteReport {
    /** A listing ends early at this much of attributes, whose text is several times as long and must fit in a frame. */
    private static final int MAX_ATTRIBUTE_BYTES = 512 * 1024;

    private final List<RouteListing.Route> routes = new ArrayList<>();
    private final int limit;
    private int bytes;

    private RouteReport(int limit) {
        this.limit = limit;
    }

    static RouteListing lowest(Ribs ribs, int limit) {
        RouteReport report = new RouteReport(limit);
        for (Rib rib : ribs.all()) {
            for (int id : rib.prefixes().lowest(report.room(), prefix -> rib.best(prefix) != null)) {
                report.add(rib.prefixes().prefix(id), rib.explain(id).get(0), false);
            }
        }
        return new RouteListing(ribs.size(), report.routes);
    }

    static RouteListing stale(Ribs ribs, int limit) {
        RouteReport report = new RouteReport(limit);
        for (Rib rib : ribs.all()) {
            for (int id : rib.prefixes().lowest(report.room(), rib::hasStalePath)) {
                rib.explain(id).stream()
                        .filter(verdict -> verdict.candidate().stale())
                        .forEach(verdict -> report.add(rib.prefixes().prefix(id), verdict, false));
            }
        }
        return new RouteListing(ribs.size(), report.routes);
    }

    static RouteListing paths(Ribs ribs, Prefix prefix, boolean longestMatch) {
        Rib rib = ribs.of(prefix.family());
        PrefixIndex index = rib.prefixes();
        int id = longestMatch
                ? index.longestMatch(prefix.address(), match -> rib.best(match) != null)
                : index.find(prefix);
        RouteReport report = new RouteReport(Integer.MAX_VALUE);
        if (id != PrefixIndex.ABSENT) {
            rib.explain(id).forEach(verdict -> report.add(index.prefix(id), verdict, true));
        }
        return new RouteListing(ribs.size(), report.routes);
    }

    /** A peer's routes as they crossed the wire, from behind the prefix {@code after}. */
    static RouteListing exchanged(
            Ribs ribs, @Nullable Connection connection, Direction direction, @Nullable Prefix after, int limit) {
        if (connection == null) {
            return new RouteListing(0, List.of());
        }
        RouteReport report = new RouteReport(limit);
        List<RouteSet> tables = connection.tables().of(direction);
        for (RouteSet table : tables) {
            PrefixIndex index = table.prefixes();
            Rib rib = ribs.of(index.family());
            Neighbour peer = connection.tables().in(index.family()).neighbour();
            IntPredicate wanted = id -> table.route(id) != null
                    && (after == null || index.prefix(id).compareTo(after) > 0);
            for (int id : index.lowest(table.size() == 0 ? 0 : report.room(), wanted)) {
                PathAttributes route = requireNonNull(table.route(id));
                Verdict verdict = direction == Direction.RECEIVE
                        ? asReceived(rib.explain(id), peer, route)
                        : new Verdict(new Candidate(0, peer, route, null, false), true, "advertised");
                report.add(index.prefix(id), verdict, true);
            }
        }
        return new RouteListing(tables.stream().mapToInt(RouteSet::size).sum(), report.routes);
    }

    private static Verdict asReceived(List<Verdict> verdicts, Neighbour peer, PathAttributes route) {
        Verdict own = verdicts.stream()
                .filter(verdict -> verdict.candidate().neighbour().equals(peer))
                .findAny()
                .orElseThrow();
        Candidate path = own.candidate();
        return new Verdict(
                new Candidate(path.path(), peer, route, path.reach(), path.stale()), own.best(), own.reason());
    }

    private int room() {
        return bytes > MAX_ATTRIBUTE_BYTES ? 0 : limit - routes.size();
    }

    private void add(Prefix prefix, Verdict verdict, boolean detailed) {
        if (room() == 0) {
            return;
        }
        Candidate path = verdict.candidate();
        PathAttributes attributes = path.attributes();
        bytes += attributes.size();
        routes.add(new RouteListing.Route(
                prefix,
                path.neighbour().name(),
                verdict.best(),
                path.stale(),
                verdict.reason(),
                attributes.nextHop(),
                AsPath.format(attributes.asPath()),
                attributes.origin(),
                attributes.localPref(),
                attributes.med(),
                AttributeText.communities(attributes),
                detailed ? details(path) : null));
    }

    private static RouteListing.Details details(Candidate path) {
        PathAttributes attributes = path.attributes();
        Reach reach = path.reach();
        return new RouteListing.Details(
                path.neighbour().relation(),
                path.neighbour().routerId(),
                reach == null ? null : reach.gateway(),
                reach == null ? 0 : reach.metric(),
                AttributeText.extendedCommunities(attributes),
                AttributeText.largeCommunities(attributes),
                AttributeText.ids(attributes, AttributeType.ORIGINATOR_ID).stream()
                        .findAny()
                        .orElse(null),
                AttributeText.ids(attributes, AttributeType.CLUSTER_LIST),
                attributes.get(AttributeType.ATOMIC_AGGREGATE) != null,
                AttributeText.aggregator(attributes),
                AttributeText.unknown(attributes));
    }
}
