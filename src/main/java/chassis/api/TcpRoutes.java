package chassis.api;

import chassis.fabric.ChassisView;
import chassis.fabric.status.TcpStatus;
import java.util.List;

/** The active engine's own TCP. */
record TcpRoutes(ServedNode node) {
    List<Route> routes() {
        return List.of(Route.get("tcp", "The TCP connections on packet ports, and the segments that were dropped.")
                .answers(TcpStatus.class, request -> node.ask(ChassisView::tcp)));
    }
}
