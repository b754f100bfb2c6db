package chassis.cli;

import static chassis.cli.Displays.line;
import static chassis.cli.Displays.uptime;

import chassis.api.ApiClient;
import chassis.bgp.session.SessionState;
import chassis.config.ChassisConfig;
import chassis.config.InputException;
import chassis.fabric.status.PeerDetails;
import chassis.fabric.status.RouteListing;
import chassis.fabric.status.SessionStatus;
import com.fasterxml.jackson.core.type.TypeReference;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** {@code show bgp}. */
final class BgpTopic implements Topic {
    @Override
    public String name() {
        return "bgp";
    }

    @Override
    public List<Usage> usage() {
        return List.of(
                new Usage("summary", "a line for each peer"),
                new Usage("peer PEER", "its session, settings and last error"),
                new Usage("peer PEER received", "its routes as it sent them, and what became of each"),
                new Usage("peer PEER advertised", "the routes that it has been sent"));
    }

    @Override
    public void show(Showing showing) {
        String subject = showing.keyword(0, List.of("summary", "peer", "neighbour", "neighbor"), "summary");
        if (subject.equals("summary")) {
            showing.takesAtMost(1);
            showing.print(
                    showing.remote().ask(ApiClient::sessions),
                    sessions -> sessions(showing.chassis(), sessions) + ConfigurationTopic.footnote(showing));
        } else if (showing.words().size() == 1) {
            throw new InputException("name the peer: ./chassis show bgp peer PEER; show bgp summary lists them");
        } else {
            showing.takesAtMost(3);
            peer(showing, showing.words().get(1));
        }
    }

    private static void peer(Showing showing, String peer) {
        String query = "?peer=" + ApiClient.encode(peer);
        if (showing.words().size() == 2) {
            showing.print(
                    ask(showing, peer, "sessions/peer" + query, new TypeReference<PeerDetails>() {}),
                    PeerDisplay::details);
            return;
        }
        String table = showing.keyword(2, List.of("received", "advertised"), "received");
        String after = showing.after() == null ? "" : "&after=" + ApiClient.encode(showing.after());
        String route = "sessions/" + table + query + "&limit=" + showing.limit() + after;
        showing.print(
                ask(showing, peer, route, new TypeReference<RouteListing>() {}),
                listing -> PeerDisplay.routes(
                        peer, table.equals("advertised"), listing, !after.isEmpty(), showing.limit()));
    }

    private static <T> T ask(Showing showing, String peer, String route, TypeReference<T> type) {
        return PeerArgument.call(peer, showing.chassis(), () -> showing.remote().ask(api -> api.get(route, type)));
    }

    private static String sessions(ChassisConfig chassis, Map<String, SessionStatus> sessions) {
        Table table = new Table(
                "Peer",
                "Address",
                "AS",
                "Card",
                "State",
                "Up",
                "Received",
                "Accepted",
                "Stale",
                "Sent",
                "Protection",
                "Buffered");
        StringBuilder errors = new StringBuilder();
        new TreeMap<>(sessions).forEach((name, session) -> {
            boolean up = session.state() == SessionState.ESTABLISHED;
            table.row(
                    name,
                    session.address(),
                    session.asn(),
                    session.card(),
                    session.state(),
                    up ? uptime(Duration.ofMillis(session.upMillis())) : null,
                    session.received(),
                    session.accepted(),
                    session.stale(),
                    session.advertised(),
                    up ? session.protection() : null,
                    session.bufferedBytes());
            if (session.lastError() != null) {
                errors.append(line("Last error of " + name + ": " + session.lastError()));
            }
        });
        long established = sessions.values().stream()
                .filter(session -> session.state() == SessionState.ESTABLISHED)
                .count();
        return line("Router " + chassis.routerId() + ", AS " + chassis.asn() + ", " + established + " of "
                        + sessions.size() + " sessions established")
                + "\n" + table + (errors.isEmpty() ? "" : "\n" + errors);
    }
}
