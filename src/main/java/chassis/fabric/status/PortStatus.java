package chassis.fabric.status;

import java.util.List;
import java.util.Map;

/**
 * A packet port, with what it has counted since its card started.
 *
 * @param medium its device, or the ends of its emulated link
 * @param forwarded of the packets received, those that went on towards a port
 * @param fragmented of those forwarded, the ones that were cut up
 * @param punted of the packets received, those that were queued for the engines
 * @param dropped by reason
 */
public record PortStatus(
        State state,
        String medium,
        List<String> addresses,
        int mtu,
        long receivedPackets,
        long receivedBytes,
        long sentPackets,
        long sentBytes,
        long forwarded,
        long fragmented,
        long punted,
        long echoReplies,
        long icmpErrors,
        Map<String, Long> dropped) {

    /** Whether it passes packets. */
    public enum State {
        UP,
        DOWN,
        DISABLED
    }
}
