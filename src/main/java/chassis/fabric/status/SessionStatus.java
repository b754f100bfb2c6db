package chassis.fabric.status;

import chassis.bgp.session.SessionState;
import chassis.net.IpAddress;
import org.jspecify.annotations.Nullable;

/**
 * One configured peer.
 *
 * @param received the routes in its Adj-RIB-In
 * @param accepted those of them that may be chosen
 * @param stale those of them that are left from an earlier session
 * @param advertised the routes in its Adj-RIB-Out
 * @param upMillis how long it has been established; zero if it is not
 * @param bufferedBytes the level of its fullest socket buffer on any standby
 * @param updatesReceived the UPDATEs of the session that the active engine has itself read
 * @param resets how many established sessions the active engine has seen end
 */
public record SessionStatus(
        IpAddress address,
        long asn,
        String card,
        SessionState state,
        Protection protection,
        int received,
        int accepted,
        int stale,
        int advertised,
        long upMillis,
        long bufferedBytes,
        @Nullable String lastError,
        long updatesReceived,
        long updatesSent,
        long resets) {}
