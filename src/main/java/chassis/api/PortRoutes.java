package chassis.api;

import chassis.fabric.ChassisView;
import chassis.fabric.status.PortStatus;
import com.fasterxml.jackson.core.type.TypeReference;
import java.util.List;
import java.util.Map;

/** The cards' packet ports. */
record PortRoutes(ServedNode node) {
    List<Route> routes() {
        return List.of(Route.get("ports", "Each packet port's state and counters, by card. A silent card is left out.")
                .answers(
                        new TypeReference<Map<String, Map<String, PortStatus>>>() {},
                        request -> node.ask(ChassisView::ports)));
    }
}
