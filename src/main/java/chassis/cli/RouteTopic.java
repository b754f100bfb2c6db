package chassis.cli;

import static chassis.cli.Displays.count;
import static chassis.cli.Displays.line;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;

import chassis.api.ApiException;
import chassis.config.Value;
import chassis.fabric.status.RouteListing;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code show route}. */
final class RouteTopic implements Topic {
    @Override
    public String name() {
        return "route";
    }

    @Override
    public List<Usage> usage() {
        return List.of(
                new Usage("[PREFIX|ADDRESS]", "the best paths, or every path for one prefix"),
                new Usage("--stale", "the paths that are left from an earlier session"));
    }

    @Override
    public void show(Showing showing) {
        showing.takesAtMost(1);
        int limit = showing.limit();
        if (showing.stale()) {
            showing.print(showing.remote().ask(api -> api.staleRoutes(limit)), listing -> stale(listing, limit));
        } else if (showing.words().isEmpty()) {
            showing.print(showing.remote().ask(api -> api.routes(limit)), RouteTopic::routes);
        } else {
            showing.print(pathsTo(showing), listing -> paths(listing) + "\n" + decision(listing) + details(listing));
        }
    }

    private static RouteListing pathsTo(Showing showing) {
        Value destination = showing.value(0, "destination");
        RouteListing listing;
        if (destination.text().contains("/")) {
            Prefix prefix = destination.prefix();
            listing = showing.remote().ask(api -> api.routes(prefix));
        } else {
            IpAddress address = destination.address();
            listing = showing.remote().ask(api -> api.routes(address));
        }
        if (listing.routes().isEmpty()) {
            throw new ApiException(HTTP_NOT_FOUND, "no route to " + destination.text());
        }
        return listing;
    }

    /** The best paths of a table. */
    private static String routes(RouteListing listing) {
        Table table = table();
        listing.routes().forEach(route -> table.row(cells(route.stale() ? "S" : "", route)));
        return line("BGP table: " + count(listing.routes().size(), listing.prefixes(), "prefix", "prefixes")) + "\n"
                + table + legend(listing);
    }

    private static String stale(RouteListing listing, int limit) {
        if (listing.routes().isEmpty()) {
            return line("No route is stale.");
        }
        return paths(listing)
                + (listing.routes().size() < limit ? "" : line("More may be stale; show bgp summary counts them."));
    }

    /** Every path of one prefix. */
    private static String paths(RouteListing listing) {
        Table table = table("Communities", "Decision");
        listing.routes().forEach(route -> table.row(cells(marks(route), route, communities(route), route.note())));
        return table + legend(listing);
    }

    private static Table table(String... more) {
        return new Table(Stream.concat(
                        Stream.of("", "Prefix", "Next hop", "Peer", "MED", "LocPref", "Origin", "AS path"),
                        Stream.of(more))
                .toArray(String[]::new));
    }

    private static @Nullable Object[] cells(String marks, RouteListing.Route route, @Nullable Object... more) {
        List<@Nullable Object> cells = new ArrayList<>(Arrays.asList(
                marks,
                route.prefix(),
                route.nextHop(),
                route.peer(),
                route.med(),
                route.localPref(),
                route.origin(),
                route.asPath()));
        Collections.addAll(cells, more);
        return cells.toArray();
    }

    private static String decision(RouteListing listing) {
        RouteListing.Route first = listing.routes().get(0);
        if (!first.best()) {
            return line("No path can be used.");
        }
        return line("Best: " + first.peer()
                + (first.note().equals("only path") ? ", the only usable path." : ", chosen by " + first.note() + "."));
    }

    /** What the table has no room for, a line for each path. */
    private static String details(RouteListing listing) {
        StringBuilder text = new StringBuilder();
        for (RouteListing.Route route : listing.routes()) {
            RouteListing.Details path = route.details();
            if (path != null) {
                text.append(line("  " + route.peer() + ": " + String.join("; ", facts(path))));
            }
        }
        return text.toString();
    }

    private static List<String> facts(RouteListing.Details path) {
        List<String> facts =
                new ArrayList<>(List.of(Displays.relation(path.relation()), "router id " + path.routerId()));
        if (path.gateway() != null) {
            facts.add("via " + path.gateway() + " with IGP metric " + path.igpMetric());
        }
        if (path.originatorId() != null) {
            facts.add("originator " + path.originatorId());
        }
        if (!path.clusterList().isEmpty()) {
            facts.add("cluster list "
                    + path.clusterList().stream().map(IpAddress::toString).collect(Collectors.joining(" ")));
        }
        if (path.atomicAggregate()) {
            facts.add("atomic aggregate");
        }
        if (path.aggregator() != null) {
            facts.add("aggregator " + path.aggregator());
        }
        path.unknown().forEach(attribute -> facts.add("unknown attribute " + attribute));
        return facts;
    }

    static String marks(RouteListing.Route route) {
        return (route.best() ? ">" : "") + (route.stale() ? "S" : "");
    }

    /** Standard, extended and large; null if it has none. */
    static @Nullable String communities(RouteListing.Route route) {
        List<String> all = new ArrayList<>(route.communities());
        RouteListing.Details details = route.details();
        if (details != null) {
            all.addAll(details.extendedCommunities());
            all.addAll(details.largeCommunities());
        }
        return all.isEmpty() ? null : String.join(" ", all);
    }

    static String legend(RouteListing listing) {
        boolean anyStale = listing.routes().stream().anyMatch(RouteListing.Route::stale);
        return anyStale ? "\n" + line("S: stale, kept from an earlier session") : "";
    }
}
