package chassis.api;

import chassis.bgp.wire.Notification;
import chassis.config.ChassisConfig;
import chassis.config.PeerConfig;
import chassis.config.Section;
import chassis.config.Value;
import chassis.fabric.status.Clearing;
import chassis.fabric.status.PeerDetails;
import chassis.fabric.status.RouteListing;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One BGP peer. */
public record PeerRoutes(ServedNode node) {
    private static final Field PEER = Field.required("peer", String.class, "The peer's name, or its address.");
    private static final Field AFTER = Field.optional("after", Prefix.class, "List the prefixes behind this one.");

    /** Which way a soft clear sends the routes again. */
    public enum Soft {
        IN,
        OUT,
        BOTH
    }

    public record Cleared(
            String peer, boolean hard, @Nullable Soft soft) {}

    List<Route> routes() {
        return List.of(
                Route.get("sessions/peer", "All that is known of one peer, with its last error.")
                        .query(PEER)
                        .answers(PeerDetails.class, request -> node.ask(view -> view.peer(peer(request.query())))),
                Route.get("sessions/received", "A peer's routes as it sent them, with what became of each.")
                        .query(PEER, AFTER, Request.LIMIT)
                        .answers(RouteListing.class, request -> exchanged(request, false)),
                Route.get("sessions/advertised", "The routes that a peer has been sent.")
                        .query(PEER, AFTER, Request.LIMIT)
                        .answers(RouteListing.class, request -> exchanged(request, true)),
                Route.post("sessions/clear", "Resets a session, or has its routes sent again.")
                        .body(
                                PEER,
                                Field.optional("hard", Boolean.class, "Neither side keeps the other's routes."),
                                Field.optional("soft", Soft.class, "Keep the session, and send the routes again."),
                                Field.optional("message", String.class, "Tells the peer why; up to 255 bytes."))
                        .answers(Cleared.class, this::clear));
    }

    /** The name of the peer that a user gives by its name or its address. */
    public static String named(Value given, ChassisConfig chassis) {
        if (!InetAddresses.isInetAddress(given.text())) {
            return given.reference("peer", chassis.peers().keySet());
        }
        IpAddress address = given.address();
        List<String> names = chassis.peers().values().stream()
                .filter(peer -> peer.address().equals(address))
                .map(PeerConfig::name)
                .toList();
        if (names.size() != 1) {
            throw given.error(
                    names.isEmpty()
                            ? "no peer has the address " + address + "; show bgp summary lists them"
                            : address + " is the address of " + String.join(" and ", names) + "; give the name");
        }
        return names.get(0);
    }

    private String peer(Section section) {
        return named(section.get(PEER.name()), node.chassis());
    }

    private RouteListing exchanged(Request request, boolean advertised) {
        Section query = request.query();
        Prefix after = query.find(AFTER.name()).map(Value::prefix).orElse(null);
        return node.ask(view -> view.peerRoutes(peer(query), advertised, after, request.limit()));
    }

    private Cleared clear(Request request) throws IOException {
        Section body = request.body();
        String peer = peer(body);
        boolean hard = body.get("hard", "false").bool();
        Soft soft = body.find("soft").map(value -> value.keyword(Soft.class)).orElse(null);
        String message = body.get("message", "").text();
        if (soft != null && (hard || !message.isEmpty())) {
            throw body.error("a soft clear keeps the session, so it can be neither hard nor carry a message");
        }
        if (message.getBytes(StandardCharsets.UTF_8).length > Notification.MAX_MESSAGE_BYTES) {
            throw body.get("message").error("may have at most " + Notification.MAX_MESSAGE_BYTES + " bytes (RFC 9003)");
        }
        if (soft == null) {
            node.ask(view -> view.clear(peer, hard ? Clearing.HARD : Clearing.RESET, message));
        }
        // Inbound goes first, since that is the half which a peer can make impossible.
        if (soft == Soft.IN || soft == Soft.BOTH) {
            node.ask(view -> view.clear(peer, Clearing.SOFT_IN, ""));
        }
        if (soft == Soft.OUT || soft == Soft.BOTH) {
            node.ask(view -> view.clear(peer, Clearing.SOFT_OUT, ""));
        }
        return new Cleared(peer, hard, soft);
    }
}
