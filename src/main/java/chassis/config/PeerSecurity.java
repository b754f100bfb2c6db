package chassis.config;

import org.jspecify.annotations.Nullable;

/**
 * What TCP and IP do for a peer's connection, on either transport.
 *
 * @param multihop how many hops away the peer may be; zero if that is not configured
 * @param ttlSecurity whether packets leave with a TTL of 255 and must arrive with nearly that (RFC 5082)
 */
public record PeerSecurity(@Nullable Password password, int multihop, boolean ttlSecurity) {
    public static final PeerSecurity NONE = new PeerSecurity(null, 0, false);

    private static final int USUAL_TTL = 64;
    private static final int HIGHEST_TTL = 255;

    /** The TTL or hop limit of the packets that the chassis sends. */
    public int ttl() {
        if (ttlSecurity) {
            return HIGHEST_TTL;
        }
        return multihop == 0 ? USUAL_TTL : multihop;
    }

    /** The lowest TTL or hop limit that the peer's packets may arrive with; zero for any. */
    public int minTtl() {
        return ttlSecurity ? HIGHEST_TTL + 1 - Math.max(1, multihop) : 0;
    }
}
