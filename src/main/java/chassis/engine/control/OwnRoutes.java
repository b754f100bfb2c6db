package chassis.engine.control;

import chassis.bgp.rib.Interior;
import chassis.bgp.rib.Ribs;
import chassis.bgp.wire.Origin;
import chassis.config.BgpConfig;
import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Sorts the connected, static and RIP routes into what BGP makes of them: ways to next hops, and prefixes to announce. */
final class OwnRoutes {
    private OwnRoutes() {}

    static void install(Ribs ribs, BgpConfig config, List<LocalRoute> routes) {
        Map<Prefix, Interior.Route> interior = new HashMap<>();
        Set<IpAddress> addresses = new HashSet<>();
        Map<Prefix, Origin> originated = new LinkedHashMap<>();
        config.originate().forEach(prefix -> originated.put(prefix, Origin.IGP));
        // Every engine must prefer the same route, in whatever order it was given them.
        List<LocalRoute> preferred = routes.stream()
                .filter(route -> route.application() != Application.BGP)
                .sorted(Comparator.comparing(LocalRoute::application)
                        .thenComparingInt(LocalRoute::metric)
                        .thenComparing(LocalRoute::nextHop))
                .toList();
        for (LocalRoute route : preferred) {
            boolean connected = route.application() == Application.CONNECTED;
            if (connected) {
                addresses.add(route.nextHop());
            }
            Interior.Route way =
                    connected ? new Interior.Route(null, 0) : new Interior.Route(route.nextHop(), route.metric());
            if (interior.putIfAbsent(route.prefix(), way) == null
                    && config.redistribute().contains(route.application())) {
                originated.putIfAbsent(route.prefix(), Origin.INCOMPLETE);
            }
        }
        ribs.interior(interior, addresses);
        ribs.originate(originated);
    }
}
