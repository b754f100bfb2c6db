package chassis.api;

import chassis.fabric.ChassisView;
import chassis.fabric.status.Event;
import com.fasterxml.jackson.core.type.TypeReference;
import java.util.List;

/** What has happened. */
record EventRoutes(ServedNode node) {
    List<Route> routes() {
        return List.of(
                Route.get("events", "The recent events of every node that answers, oldest first.")
                        .query(Field.optional("since", Long.class, "Leaves out those with a lower timeMillis."))
                        .answers(new TypeReference<List<Event>>() {}, this::events),
                Route.get("events/local", "The events of the node that is asked. Each start numbers them from 1.")
                        .query(Field.optional("after", Long.class, "Leaves out those up to this number."))
                        .answers(
                                new TypeReference<List<Event>>() {},
                                request -> node.view().localEvents(number(request, "after"))));
    }

    private List<Event> events(Request request) {
        long sinceMillis = number(request, "since");
        return node.ask(ChassisView::events).stream()
                .filter(event -> event.timeMillis() >= sinceMillis)
                .toList();
    }

    private static long number(Request request, String parameter) {
        return request.query().get(parameter, "0").number(0, Long.MAX_VALUE);
    }
}
