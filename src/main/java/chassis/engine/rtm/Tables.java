package chassis.engine.rtm;

import static java.util.Objects.requireNonNull;

import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.fib.RouteTable;
import chassis.net.Family;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.redundancy.overlay.Payload;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Every application's routes, of both families. */
final class Tables {

    private final Map<Family, RouteTable> families = new EnumMap<>(Family.class);
    private Map<Application, Map<Prefix, LocalRoute>> local = Map.of();

    Tables() {
        dropBgp();
    }

    RouteTable of(Family family) {
        return requireNonNull(families.get(family));
    }

    /** Begins new tables, so every prefix id and every queue of them is void afterwards. */
    void dropBgp() {
        for (Family family : Family.values()) {
            families.put(family, new RouteTable(family));
        }
        localRoutes()
                .forEach(
                        route -> of(route.prefix().family()).put(route.application(), route.prefix(), route.nextHop()));
    }

    /** The connected, static and RIP routes. */
    List<LocalRoute> localRoutes() {
        return local.values().stream()
                .flatMap(routes -> routes.values().stream())
                .toList();
    }

    @Nullable
    LocalRoute local(Application application, Prefix prefix) {
        return local.getOrDefault(application, Map.of()).get(prefix);
    }

    /** Takes the cards' word as it now stands, and returns the prefixes for which it differs. */
    Set<Prefix> merge(Collection<CardRoutes> cards) {
        Map<Application, Map<Prefix, LocalRoute>> next = gather(cards);
        Set<Prefix> changed = new LinkedHashSet<>();
        next.forEach((application, routes) -> {
            Map<Prefix, LocalRoute> earlier = local.getOrDefault(application, Map.of());
            for (Prefix prefix : Sets.union(earlier.keySet(), routes.keySet())) {
                LocalRoute route = routes.get(prefix);
                if (!Objects.equals(route, earlier.get(prefix))) {
                    of(prefix.family()).put(application, prefix, route == null ? null : route.nextHop());
                    changed.add(prefix);
                }
            }
        });
        local = next;
        return changed;
    }

    private static Map<Application, Map<Prefix, LocalRoute>> gather(Collection<CardRoutes> cards) {
        Map<Prefix, LocalRoute> connected = new LinkedHashMap<>();
        Set<Prefix> down = new HashSet<>();
        for (CardRoutes card : cards) {
            for (Payload.LinkState link : card.links()) {
                for (InterfaceAddress own : link.addresses()) {
                    if (card.up(link)) {
                        connected.putIfAbsent(
                                own.subnet(), new LocalRoute(Application.CONNECTED, own.subnet(), own.address(), 0));
                    } else {
                        down.add(own.subnet());
                    }
                }
            }
        }
        Map<Application, Map<Prefix, LocalRoute>> all = new EnumMap<>(Application.class);
        all.put(Application.CONNECTED, connected);
        for (Application application : List.of(Application.STATIC, Application.RIP)) {
            Map<Prefix, LocalRoute> routes = new LinkedHashMap<>();
            cards.stream()
                    .flatMap(card -> card.routes(application).stream())
                    .filter(route -> !within(down, route.nextHop()) || within(connected.keySet(), route.nextHop()))
                    .forEach(route -> routes.putIfAbsent(route.prefix(), route));
            all.put(application, routes);
        }
        return all;
    }

    private static boolean within(Set<Prefix> subnets, IpAddress address) {
        return subnets.stream().anyMatch(subnet -> subnet.contains(address));
    }
}
