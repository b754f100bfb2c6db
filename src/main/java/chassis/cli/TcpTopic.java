package chassis.cli;

import chassis.fabric.status.TcpStatus;
import com.fasterxml.jackson.core.type.TypeReference;
import java.util.List;
import java.util.Locale;

/** {@code show tcp}. */
final class TcpTopic implements Topic {
    @Override
    public String name() {
        return "tcp";
    }

    @Override
    public List<Usage> usage() {
        return List.of(new Usage("", "the connections on packet ports, and dropped segments"));
    }

    @Override
    public void show(Showing showing) {
        showing.takesAtMost(0);
        TcpStatus status = showing.remote().ask(api -> api.get("tcp", new TypeReference<TcpStatus>() {}));
        showing.print(status, any -> connections(status) + "\n" + counters(status));
    }

    private static String connections(TcpStatus status) {
        if (status.connections().isEmpty()) {
            return "No connection is open on a packet port.\n";
        }
        Table table = new Table(
                "Peer", "Local", "Remote", "State", "MD5", "Unread", "Unacknowledged", "MSS", "Cwnd", "Window", "RTT");
        for (TcpStatus.Connection connection : status.connections()) {
            table.row(
                    connection.peer(),
                    connection.local(),
                    connection.remote(),
                    connection.state(),
                    connection.signed() ? "yes" : "no",
                    connection.unread(),
                    connection.unacknowledged(),
                    connection.segmentSize(),
                    connection.congestionWindow(),
                    connection.peerWindow(),
                    String.format(Locale.ROOT, "%.1f ms", connection.roundTripMillis()));
        }
        return table.toString();
    }

    private static String counters(TcpStatus status) {
        return "Segments: " + status.segmentsReceived() + " received, " + status.segmentsSent() + " sent, "
                + status.segmentsRetransmitted() + " retransmitted\n"
                + "Calls: " + status.halfOpen() + " half open, " + status.cookiesSent() + " answered with a cookie\n"
                + "Dropped: " + Displays.drops(status.dropped()) + "\n";
    }
}
