package chassis.rip;

import chassis.net.InterfaceAddress;
import chassis.net.Prefix;
import chassis.rip.RipStatus.CircuitRow;
import chassis.rip.RipStatus.NeighbourRow;
import chassis.rip.RipStatus.RouteRow;
import chassis.rip.Route.Learned;
import chassis.rip.Route.Offered;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Makes a {@link RipStatus}. */
record StatusView(RipSettings settings, Database database, long nowMillis) {

    RipStatus status(Collection<Circuit> circuits, Links links, Neighbours neighbours, Tally tally, int maxRoutes) {
        Map<String, Long> counters = new LinkedHashMap<>();
        tally.counts().forEach((counter, count) -> counters.put(RipStatus.name(counter), count));
        return new RipStatus(
                circuits.stream().map(circuit -> row(circuit, links)).toList(),
                rows(neighbours),
                database.routes().size(),
                database.routes().entrySet().stream()
                        .limit(maxRoutes)
                        .map(route -> row(route.getKey(), route.getValue()))
                        .toList(),
                counters,
                tally.lastProblem().isEmpty() ? null : tally.lastProblem());
    }

    private static CircuitRow row(Circuit circuit, Links links) {
        CircuitSettings own = circuit.settings();
        return new CircuitRow(
                own.name(),
                circuit.up(),
                links.addresses(own.name()).stream()
                        .map(InterfaceAddress::toString)
                        .toList(),
                own.cost(),
                own.passive(),
                own.keys().isEmpty() ? "none" : own.keys().get(0).toString());
    }

    private List<NeighbourRow> rows(Neighbours neighbours) {
        Map<List<Object>, Integer> counts = new HashMap<>();
        for (Route route : database.routes().values()) {
            Learned learned = route.learned();
            if (learned != null) {
                counts.merge(List.of(learned.circuit(), learned.source()), 1, Integer::sum);
            }
        }
        return neighbours.all().stream()
                .map(neighbour -> new NeighbourRow(
                        neighbour.address(),
                        neighbour.circuit(),
                        nowMillis - neighbour.heardMillis(),
                        counts.getOrDefault(List.of(neighbour.circuit(), neighbour.address()), 0)))
                .sorted(Comparator.comparing(NeighbourRow::address))
                .toList();
    }

    private RouteRow row(Prefix prefix, Route route) {
        Learned relayed = route.relayed();
        return new RouteRow(
                prefix,
                origin(route),
                route.metric(settings),
                route.tag(settings),
                route.nextHop(),
                relayed == null ? null : relayed.circuit(),
                relayed != null || !route.reachable() ? database.deadline(route) - nowMillis : null);
    }

    private static String origin(Route route) {
        Offered offered = route.offered();
        if (route.attachedCost() > 0) {
            return "connected";
        }
        if (offered != null) {
            return offered.application().name().toLowerCase(Locale.ROOT);
        }
        return route.reachable() ? "rip" : "withdrawn";
    }
}
