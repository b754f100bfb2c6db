package chassis.tcp;

import chassis.net.Family;
import chassis.net.packet.IpPacket;
import org.jspecify.annotations.Nullable;

/**
 * How segments are exchanged with one neighbour.
 *
 * @param ttl of the packets that are sent
 * @param minimumTtl of the packets that are accepted (RFC 5082)
 * @param password signs every segment, both ways (RFC 2385)
 */
public record TcpProfile(int mtu, int ttl, int minimumTtl, byte @Nullable [] password) {
    /** For an address that is no neighbour's, and gets nothing but resets. */
    static final TcpProfile STRANGER = plain(1280);

    public static TcpProfile plain(int mtu) {
        return new TcpProfile(mtu, IpPacket.DEFAULT_TTL, 0, null);
    }

    /** RFC 6691: options are left out of this, and the sender makes room for them. */
    int mss(Family family) {
        return mtu - IpPacket.headerBytes(family) - SegmentCodec.HEADER_BYTES;
    }

    @Override
    public String toString() {
        return "mtu " + mtu + ", ttl " + ttl + " out and " + minimumTtl + " in" + (password == null ? "" : ", signed");
    }
}
