package chassis.tcp;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.packet.IpPacket;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The digest of RFC 2385, section 2. Over IPv6 it covers that family's pseudo-header, as Linux's does. */
final class Md5Signature {
    static final int BYTES = 16;

    private Md5Signature() {}

    /** The digest of the segment that fills the range. */
    static byte[] of(IpAddress source, IpAddress destination, byte[] data, int from, int to, byte[] password) {
        ByteWriter headers = new ByteWriter().bytes(source.toBytes()).bytes(destination.toBytes());
        if (source.family() == Family.IPV4) {
            headers.u16(IpPacket.TCP).u16(to - from);
        } else {
            headers.u32(to - from).u32(IpPacket.TCP);
        }
        headers.bytes(data, from, from + 16).u16(0).bytes(data, from + 18, from + SegmentCodec.HEADER_BYTES);
        int payloadAt = from + 4 * (Bytes.u8(data, from + 12) >>> 4);
        MessageDigest digest = md5();
        digest.update(headers.toArray());
        digest.update(data, payloadAt, to - payloadAt);
        return digest.digest(password);
    }

    private static MessageDigest md5() {
        try {
            return MessageDigest.getInstance("MD5");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this Java runtime has no MD5", e);
        }
    }
}
