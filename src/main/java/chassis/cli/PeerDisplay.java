package chassis.cli;

import static chassis.cli.Displays.line;
import static chassis.cli.Displays.uptime;

import chassis.config.Text;
import chassis.fabric.status.PeerDetails;
import chassis.fabric.status.RouteListing;
import chassis.fabric.status.SessionStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What {@code show bgp peer} prints. */
final class PeerDisplay {
    private PeerDisplay() {}

    static String details(PeerDetails peer) {
        SessionStatus status = peer.status();
        PeerDetails.Session session = peer.session();
        StringBuilder text = new StringBuilder(line("Peer " + peer.name() + ": " + status.address() + ", AS "
                + status.asn() + ", " + Displays.relation(peer.relation()) + ", on " + status.card()));
        text.append(field("State", state(peer)));
        if (session != null) {
            text.append(field("Protection", Text.keyword(status.protection())))
                    .append(field("Connection", session.local() + " to " + session.remote()))
                    .append(field("Router id", session.routerId().toString()))
                    .append(field("Hold time", session.holdSeconds() == 0 ? "none" : session.holdSeconds() + "s"))
                    .append(field("Offered to it", String.join(", ", session.offered())))
                    .append(field("Offered by it", String.join(", ", session.received())))
                    .append(field("Bytes", session.bytesReceived() + " received, " + session.bytesSent() + " sent"));
        }
        text.append(field("Policies", "import " + peer.importPolicy() + ", export " + peer.exportPolicy()))
                .append(field("Security", security(peer)))
                .append(field("Prefix limit", peer.maxPrefixes() + " of each family"))
                .append(field("Last error", lastError(peer)));
        Table tables = new Table("Family", "Carried", "Received", "Accepted", "Stale", "Sent", "End-of-RIB");
        new TreeMap<>(peer.tables())
                .forEach((family, table) -> tables.row(
                        family.title(),
                        table.carried() ? "yes" : "no",
                        table.received(),
                        table.accepted(),
                        table.stale(),
                        table.advertised(),
                        endOfRib(table)));
        return text + "\n" + tables;
    }

    static String routes(String peer, boolean advertised, RouteListing listing, boolean continued, int limit) {
        List<String> headings = new ArrayList<>(
                List.of("", "Prefix", "Next hop", "MED", "LocPref", "Origin", "AS path", "Communities"));
        headings.add(advertised ? "" : "Decision");
        Table table = new Table(headings.toArray(String[]::new));
        for (RouteListing.Route route : listing.routes()) {
            RouteListing.Details details = route.details();
            // LOCAL_PREF never crosses an external session.
            boolean internal = details != null && details.relation().internal();
            table.row(
                    advertised ? "" : RouteTopic.marks(route),
                    route.prefix(),
                    route.nextHop(),
                    route.med(),
                    internal ? route.localPref() : null,
                    route.origin(),
                    route.asPath(),
                    RouteTopic.communities(route),
                    advertised ? "" : route.note());
        }
        int shown = listing.routes().size();
        boolean more = shown > 0 && (continued ? shown == limit : shown < listing.prefixes());
        return line((advertised ? "Advertised to " : "Received from ") + peer + ": " + listing.prefixes()
                        + (listing.prefixes() == 1 ? " route" : " routes"))
                + "\n" + table + RouteTopic.legend(listing)
                + (more
                        ? "\n"
                                + line("For more, add --after "
                                        + listing.routes().get(shown - 1).prefix())
                        : "");
    }

    private static String state(PeerDetails peer) {
        String state = Text.keyword(peer.status().state());
        String shutdown = peer.shutdown();
        if (peer.session() != null) {
            return state + " for " + uptime(Duration.ofMillis(peer.status().upMillis()));
        } else if (shutdown != null) {
            return state + ", shut down by the configuration" + (shutdown.isEmpty() ? "" : ": " + shutdown);
        } else if (peer.idleMillis() < 0) {
            return state + " until ./chassis clear " + peer.name();
        }
        return peer.idleMillis() > 0 ? state + " for another " + uptime(Duration.ofMillis(peer.idleMillis())) : state;
    }

    private static String security(PeerDetails peer) {
        List<String> parts = new ArrayList<>();
        if (peer.md5()) {
            parts.add("TCP-MD5");
        }
        if (peer.ttlSecurity()) {
            parts.add("TTL security");
        }
        if (peer.multihop() > 0) {
            parts.add("at most " + peer.multihop() + (peer.multihop() == 1 ? " hop" : " hops"));
        }
        return parts.isEmpty() ? "none" : String.join(", ", parts);
    }

    private static String lastError(PeerDetails peer) {
        String error = peer.status().lastError();
        Long ago = peer.lastErrorAgoMillis();
        if (error == null) {
            return "none";
        }
        return ago == null ? error : error + " (" + uptime(Duration.ofMillis(ago)) + " ago)";
    }

    private static @Nullable String endOfRib(PeerDetails.Table table) {
        if (table.endOfRibReceived()) {
            return table.endOfRibSent() ? "both ways" : "received";
        }
        return table.endOfRibSent() ? "sent" : null;
    }

    private static String field(String name, String value) {
        return line(String.format("  %-15s%s", name + ":", value));
    }
}
