package chassis.api;

import static java.net.HttpURLConnection.HTTP_NOT_FOUND;

import chassis.config.Value;
import chassis.fabric.ChassisView;
import chassis.fabric.status.ForwardingListing;
import chassis.fib.ForwardingEntry;
import chassis.net.IpAddress;
import com.fasterxml.jackson.core.type.TypeReference;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The cards' tables. */
record ForwardingRoutes(ServedNode node) {
    static final Field CARD = Field.optional(
            "card", String.class, "By default the card that is asked, or else the one whose name sorts lowest.");

    List<Route> routes() {
        return List.of(
                Route.get("forwarding", "The size of a card's table, and its lowest entries.")
                        .query(CARD, Request.LIMIT)
                        .answers(
                                ForwardingListing.class,
                                request -> node.ask(view -> view.forwarding(card(node, request), request.limit()))),
                Route.get("forwarding/lookup", "The entry by which a card forwards to an address.")
                        .query(CARD, Field.required("address", IpAddress.class, "The destination."))
                        .fails(HTTP_NOT_FOUND, "The card has no route.")
                        .answers(ForwardingEntry.class, this::lookup),
                Route.post("forwarding/lookup", "An entry for each address, or null where the card has no route.")
                        .query(CARD)
                        .body(Field.required("addresses", IpAddress[].class, "Up to 1,000 destinations."))
                        .answers(new TypeReference<List<@Nullable ForwardingEntry>>() {}, this::lookupBatch));
    }

    /** The card that the parameter {@link #CARD} names. */
    static @Nullable String card(ServedNode node, Request request) {
        return request.query()
                .find(CARD.name())
                .map(card -> card.reference("line card", node.chassis().cards().keySet()))
                .orElse(null);
    }

    private ForwardingEntry lookup(Request request) {
        IpAddress address = request.query().get("address").address();
        ForwardingEntry entry = node.ask(view -> view.lookup(card(node, request), List.of(address)))
                .get(0);
        if (entry == null) {
            throw new ApiException(HTTP_NOT_FOUND, "no route to " + address);
        }
        return entry;
    }

    private List<@Nullable ForwardingEntry> lookupBatch(Request request) throws IOException {
        String card = card(node, request);
        Value addresses = request.body().get("addresses");
        List<Value> values = addresses.list();
        if (values.size() > ChassisView.MAX_ROWS) {
            throw addresses.error("more than the limit of " + ChassisView.MAX_ROWS);
        }
        return node.ask(
                view -> view.lookup(card, values.stream().map(Value::address).toList()));
    }
}
