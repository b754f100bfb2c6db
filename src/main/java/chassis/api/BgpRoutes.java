package chassis.api;

import chassis.config.Section;
import chassis.fabric.ChassisView;
import chassis.fabric.status.RouteListing;
import chassis.fabric.status.SessionStatus;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import com.fasterxml.jackson.core.type.TypeReference;
import java.util.List;
import java.util.Map;

/** The BGP sessions and their table. */
record BgpRoutes(ServedNode node) {
    List<Route> routes() {
        return List.of(
                Route.get("sessions", "Every configured peer, by name.")
                        .answers(
                                new TypeReference<Map<String, SessionStatus>>() {},
                                request -> node.ask(ChassisView::sessions)),
                Route.get("routes", "The best paths of the lowest prefixes, or every path of one prefix.")
                        .query(
                                Field.optional("prefix", Prefix.class, "Every path for this prefix."),
                                Field.optional("address", IpAddress.class, "Every path for the longest match."),
                                Request.LIMIT)
                        .answers(RouteListing.class, this::paths),
                Route.get("routes/stale", "The stale paths of the lowest prefixes that have one.")
                        .query(Request.LIMIT)
                        .answers(RouteListing.class, request -> node.ask(view -> view.staleRoutes(request.limit()))));
    }

    private RouteListing paths(Request request) {
        Section query = request.query();
        if (query.has("prefix") && query.has("address")) {
            throw query.error("give prefix or address, not both");
        }
        if (query.has("prefix")) {
            return node.ask(view -> view.routes(query.get("prefix").prefix(), false));
        }
        if (query.has("address")) {
            IpAddress address = query.get("address").address();
            return node.ask(
                    view -> view.routes(new Prefix(address, address.family().bits()), true));
        }
        return node.ask(view -> view.routes(request.limit()));
    }
}
