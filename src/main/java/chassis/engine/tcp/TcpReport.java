package chassis.engine.tcp;

import chassis.config.TcpPeers;
import chassis.config.Text;
import chassis.fabric.status.TcpStatus;
import chassis.tcp.Drop;
import chassis.tcp.Flow;
import chassis.tcp.TcpConnection;
import chassis.tcp.TcpCounters;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Describes the active engine's TCP. */
final class TcpReport {
    private TcpReport() {}

    /** With no stack, everything is zero. */
    static TcpStatus of(@Nullable Stack stack, TcpPeers peers) {
        TcpCounters counters = stack == null ? new TcpCounters() : stack.counters();
        Collection<PortConnection> connections = stack == null ? List.of() : stack.connections();
        Map<String, Long> dropped = new LinkedHashMap<>();
        for (Drop reason : Drop.values()) {
            dropped.put(Text.keyword(reason), counters.dropped(reason));
        }
        return new TcpStatus(
                connections.stream()
                        .map(connection -> describe(connection.tcp(), peers))
                        .toList(),
                counters.received(),
                counters.sent(),
                counters.retransmitted(),
                stack == null ? 0 : stack.host().halfOpen(),
                counters.cookiesSent(),
                dropped);
    }

    private static TcpStatus.Connection describe(TcpConnection tcp, TcpPeers peers) {
        Flow flow = tcp.flow();
        TcpPeers.Neighbour neighbour = peers.of(flow);
        TcpConnection.Figures figures = tcp.figures();
        return new TcpStatus.Connection(
                neighbour == null
                        ? flow.remote().address().toString()
                        : neighbour.peer().name(),
                flow.local(),
                flow.remote(),
                tcp.state(),
                tcp.profile().password() != null,
                tcp.received(),
                tcp.written(),
                tcp.received() - tcp.released(),
                tcp.written() - tcp.acknowledged(),
                figures.segmentBytes(),
                figures.congestionWindow(),
                figures.peerWindow(),
                figures.roundTripMillis());
    }
}
