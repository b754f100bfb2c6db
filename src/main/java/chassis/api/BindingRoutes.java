package chassis.api;

import chassis.config.Section;
import chassis.fabric.ChassisView;
import chassis.fabric.status.Binding;
import chassis.fabric.status.InterfaceStatus;
import chassis.rip.RipStatus;
import com.fasterxml.jackson.core.type.TypeReference;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The cards' engines and interfaces, and RIP. */
record BindingRoutes(ServedNode node) {

    List<Route> routes() {
        return List.of(
                Route.get("bindings", "The engines that serve each protocol, by card and then by protocol.")
                        .answers(
                                new TypeReference<Map<String, Map<String, Binding>>>() {},
                                request -> node.ask(ChassisView::bindings)),
                Route.get(
                                "interfaces",
                                "Each card's packet ports and RIP interfaces, as it reports them to its engines.")
                        .answers(
                                new TypeReference<Map<String, List<InterfaceStatus>>>() {},
                                request -> node.ask(view -> view.cards().interfaces())),
                Route.post("interfaces", "Has a card's engine enable or disable an interface, until the card restarts.")
                        .body(
                                Field.required("card", String.class, "The line card."),
                                Field.required(
                                        "name", String.class, "A packet port, or an interface that RIP runs on."),
                                Field.required("enabled", Boolean.class, "Whether it passes packets."))
                        .answers(InterfaceStatus.class, this::enable),
                Route.get("rip", "RIP's neighbours, counters and lowest routes, from its active engine.")
                        .query(Request.LIMIT)
                        .answers(
                                RipStatus.class,
                                request -> node.ask(view -> view.cards().rip(request.limit()))));
    }

    private InterfaceStatus enable(Request request) throws IOException {
        Section body = request.body();
        String card =
                body.get("card").reference("line card", node.chassis().cards().keySet());
        String name = body.get("name").text();
        boolean enabled = body.get("enabled").bool();
        return node.ask(view -> view.cards().enable(card, name, enabled));
    }
}
