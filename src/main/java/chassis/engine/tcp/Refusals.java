package chassis.engine.tcp;

import chassis.config.TcpPeers;
import chassis.config.TcpPeers.Neighbour;
import chassis.fabric.Context;
import chassis.redundancy.RefusalLog;
import chassis.tcp.Drop;
import chassis.tcp.Flow;

/** Says in the event log why a neighbour gets no connection. */
final class Refusals {
    private static final long EVENT_MILLIS = 5000;

    private final TcpPeers peers;
    private final RefusalLog log;

    Refusals(Context context, TcpPeers peers) {

        this.peers = peers;
        log = new RefusalLog(context, "a segment", EVENT_MILLIS);
    }

    void rejected(Flow flow, Drop reason) {
        Neighbour neighbour = peers.at(flow.remote().address());
        if (neighbour == null || !neighbour.local().equals(flow.local().address())) {
            if (flow.local().port() == TcpPeers.BGP_PORT) {
                refuse(
                        flow,
                        neighbour == null
                                ? "no peer under bgp.peers has that address on a port"
                                : "it must call " + neighbour.local() + ", the address in its own subnet");
            }
        } else if (reason == Drop.LOW_TTL) {
            refuse(flow, "its TTL is too low; turn TTL security on at the peer, or ttl-security off here");
        } else if (reason == Drop.BAD_SIGNATURE) {
            refuse(
                    flow,
                    neighbour.profile().password() == null
                            ? "it has an MD5 signature; give "
                                    + neighbour.peer().name() + " the same password here"
                            : "its MD5 signature is missing or wrong; check the password on both sides");
        }
    }

    void refuse(Flow flow, String reason) {
        log.refused(flow.remote().address(), reason);
    }
}
