package chassis.api;

import java.util.ArrayList;
import java.util.List;

/** Every route of the API. */
final class Routes {
    private Routes() {}

    static List<Route> of(ServedNode node) {
        List<Route> routes = new ArrayList<>();
        routes.add(OpenApi.route(routes));
        routes.addAll(new Metrics(node).routes());
        routes.addAll(new LayoutRoutes(node).routes());
        routes.addAll(new LabRoutes().routes());
        routes.addAll(new RedundancyRoutes(node).routes());
        routes.addAll(new BindingRoutes(node).routes());
        routes.addAll(new BgpRoutes(node).routes());
        routes.addAll(new TcpRoutes(node).routes());
        routes.addAll(new RibRoutes(node).routes());
        routes.addAll(new PeerRoutes(node).routes());
        routes.addAll(new ForwardingRoutes(node).routes());
        routes.addAll(new PortRoutes(node).routes());
        routes.addAll(new EventRoutes(node).routes());
        routes.addAll(new ConfigurationRoutes(node).routes());
        routes.addAll(new FaultRoutes(node).routes());
        return routes;
    }
}
