package chassis.api;

import static java.net.HttpURLConnection.HTTP_CONFLICT;

import chassis.fabric.ChassisView;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.UnavailableException;
import java.io.IOException;
import java.util.List;

/** Who is active, and the planned change of that. */
record RedundancyRoutes(ServedNode node) {
    record NodeName(String name) {}

    record Switchover(String active) {}

    List<Route> routes() {
        return List.of(
                Route.get("node", "The name of the node that answers. It asks no other node.")
                        .answers(NodeName.class, request -> new NodeName(node.name())),
                Route.get("redundancy", "The engines and cards, and whether a switchover is ready.")
                        .answers(RedundancyStatus.class, request -> node.ask(ChassisView::redundancy)),
                Route.post("switchover", "Hands over to a standby, and answers once that is active.")
                        .body(Field.optional("to", String.class, "The standby; by default the best one."))
                        .fails(HTTP_CONFLICT, "No standby is ready.")
                        .answers(Switchover.class, this::switchover));
    }

    private Switchover switchover(Request request) throws IOException {
        String to = request.body()
                .find("to")
                .map(engine ->
                        engine.reference("engine", node.chassis().engines().keySet()))
                .orElse(null);
        try {
            return new Switchover(node.ask(view -> view.switchover(to)));
        } catch (UnavailableException e) {
            throw new ApiException(HTTP_CONFLICT, String.valueOf(e.getMessage()));
        }
    }
}
