package chassis.config;

import chassis.bgp.policy.Policy;
import chassis.net.IpAddress;
import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A BGP neighbour, with what it inherits from its group.
 *
 * @param sendHoldTime how long the peer may take no bytes (RFC 9687); null for that RFC's default
 * @param restartTime what the graceful restart capability offers; null to leave it out
 * @param failoverTime what the graceful failover capability offers; null to leave it out
 * @param shutdown the message, perhaps empty, with which the peer is shut down (RFC 9003); null if it is not
 */
public record PeerConfig(
        String name,
        IpAddress address,
        int port,
        long asn,
        String card,
        boolean passive,
        Policy importPolicy,
        Policy exportPolicy,
        Duration holdTime,
        Duration connectRetry,
        @Nullable Duration sendHoldTime,
        @Nullable Duration restartTime,
        @Nullable Duration failoverTime,
        PeerRouting routing,
        PeerSecurity security,
        @Nullable String shutdown) {

    /** Room for a collision, and for attempts that a peer gave up while no engine was active. */
    public static final int MAX_CONNECTIONS = 4;

    /** Of a peer's datagrams on the control channel of graceful failover, one in this time is heeded. */
    public static final long ANNOUNCEMENT_MILLIS = 500;

    /**
     * A digest, never zero, of the settings that are fixed when a connection opens. A session whose digest is no longer
     * its peer's must be reset. It is stored with the session, so it keeps too few bits to give a password away.
     */
    public int sessionTerms() {
        Password password = security.password();
        String terms = Arrays.asList(
                        asn,
                        port,
                        holdTime,
                        restartTime,
                        failoverTime,
                        routing.families(),
                        routing.extendedMessages(),
                        security.ttl(),
                        security.minTtl())
                .toString();
        return Hashing.sha256()
                        .newHasher()
                        .putString(terms, StandardCharsets.UTF_8)
                        .putBytes(password == null ? new byte[0] : password.bytes())
                        .hash()
                        .asInt()
                | 0xff000000;
    }
}
