package chassis.api;

import chassis.fabric.status.RibPage;
import java.util.List;

/** The whole RIB, for {@code mrt dump}. */
record RibRoutes(ServedNode node) {
    List<Route> routes() {
        return List.of(Route.get("rib", "A page of every peer's routes as they were received, as BGP UPDATEs.")
                .query(Field.optional(
                        "cursor", Long.class, "The page before gives it as next, or -1 if it was the last."))
                .answers(RibPage.class, request -> {
                    long cursor = request.query().get("cursor", "0").number(0, 999_999_999_999L);
                    return node.ask(view -> view.rib(cursor));
                }));
    }
}
