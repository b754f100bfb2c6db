package chassis.config;

import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads {@code static-routes}. */
final class StaticRouteReader {

    private static final int MAX_ROUTES = 10_000;

    private StaticRouteReader() {}

    static List<LocalRoute> read(Section chassis) {
        List<Value> entries = chassis.list("static-routes");
        if (entries.size() > MAX_ROUTES) {
            throw chassis.get("static-routes").error("there may be " + MAX_ROUTES + ", not " + entries.size());
        }
        SortedMap<Prefix, LocalRoute> routes = new TreeMap<>();
        for (Value entry : entries) {
            Section route = entry.section().allow("prefix", "next-hop", "metric");
            Prefix prefix = route.get("prefix").prefix();
            IpAddress nextHop = route.get("next-hop").address();
            if (nextHop.family() != prefix.family() || !nextHop.unicast()) {
                throw route.get("next-hop").error("must be a host's address, of the same family as " + prefix);
            }
            int metric = route.get("metric", "0").integer(0, 65_535);
            if (routes.put(prefix, new LocalRoute(Application.STATIC, prefix, nextHop, metric)) != null) {
                throw route.get("prefix").error(prefix + " has a static route already; remove one");
            }
        }
        return List.copyOf(routes.values());
    }
}
