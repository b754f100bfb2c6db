package chassis.fabric.status;

import chassis.net.Endpoint;
import chassis.tcp.TcpState;
import java.util.List;
import java.util.Map;

/**
 * The active engine's own TCP, which serves the peers on packet ports. It counts from when that engine became active.
 *
 * @param halfOpen calls that have been answered and are not yet established
 * @param cookiesSent calls that were answered with a SYN cookie
 * @param dropped segments, by reason
 */
public record TcpStatus(
        List<Connection> connections,
        long segmentsReceived,
        long segmentsSent,
        long segmentsRetransmitted,
        int halfOpen,
        long cookiesSent,
        Map<String, Long> dropped) {
    /**
     * One connection. All sizes are bytes.
     *
     * @param unread what TCP has acknowledged and BGP has yet to process
     * @param unacknowledged what BGP has written and the peer has yet to acknowledge
     */
    public record Connection(
            String peer,
            Endpoint local,
            Endpoint remote,
            TcpState state,
            boolean signed,
            long received,
            long written,
            long unread,
            long unacknowledged,
            int segmentSize,
            long congestionWindow,
            int peerWindow,
            double roundTripMillis) {}
}
