package chassis.net.packet;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.packet.BadPacketException.Defect;
import java.util.Arrays;

/** An IPv4 (RFC 791) or IPv6 (RFC 8200) packet at the start of an array, which it shares with whoever read it. */
public final class IpPacket {
    public static final int ICMP = 1;
    public static final int TCP = 6;
    public static final int UDP = 17;

    /** Without options. */
    public static final int TCP_HEADER_BYTES = 20;

    public static final int ICMPV6 = 58;

    public static final int DEFAULT_TTL = 64;
    public static final int MAX_BYTES = 65535;

    static final int DONT_FRAGMENT = 0x4000;
    static final int MORE_FRAGMENTS = 0x2000;
    static final int OFFSET_MASK = 0x1fff;

    /** Class selector 6, which routers give the packets that they send themselves (RFC 4594). */
    private static final int NETWORK_CONTROL = 0xc0;

    private static final int HOP_BY_HOP = 0;
    private static final int ROUTING = 43;
    private static final int FRAGMENT = 44;
    private static final int DESTINATION_OPTIONS = 60;

    private final byte[] bytes;
    private final int length;
    private final IpAddress source;
    private final IpAddress destination;
    private int protocol;
    private int payloadAt;
    private boolean moreFragments;
    private int fragmentOffset;

    private IpPacket(byte[] bytes, int length, Family family) {
        this.bytes = bytes;
        this.length = length;
        int sourceAt = family == Family.IPV4 ? 12 : 8;
        source = IpAddress.read(family, bytes, sourceAt);
        destination = IpAddress.read(family, bytes, sourceAt + family.bytes());
    }

    public static IpPacket parse(byte[] bytes) throws BadPacketException {
        return parse(bytes, bytes.length);
    }

    /** Checks the IP header of the first {@code size} bytes. What follows the packet's own length is ignored. */
    public static IpPacket parse(byte[] bytes, int size) throws BadPacketException {
        require(size > 0, Defect.TRUNCATED);
        return switch (Bytes.u8(bytes, 0) >>> 4) {
            case 4 -> ipv4(bytes, size);
            case 6 -> ipv6(bytes, size);
            default -> throw new BadPacketException(Defect.BAD_HEADER);
        };
    }

    /**
     * A whole packet, which may not be fragmented. The checksum field of a TCP, UDP or ICMP payload is filled in here,
     * whatever it held.
     */
    public static byte[] build(IpAddress source, IpAddress destination, int protocol, int ttl, byte[] payload) {
        Family family = source.family();
        int headerBytes = headerBytes(family);
        if (destination.family() != family || headerBytes + payload.length > MAX_BYTES) {
            throw new IllegalArgumentException(
                    "no packet takes " + payload.length + " bytes from " + source + " to " + destination);
        }
        ByteWriter out = new ByteWriter(headerBytes + payload.length);
        if (family == Family.IPV4) {
            out.u8(0x45).u8(NETWORK_CONTROL).u16(headerBytes + payload.length);
            out.u16(0).u16(DONT_FRAGMENT).u8(ttl).u8(protocol).u16(0);
        } else {
            out.u32(6L << 28 | NETWORK_CONTROL << 20).u16(payload.length);
            out.u8(protocol).u8(ttl);
        }
        out.address(source.high(), source.low(), family.bytes());
        out.address(destination.high(), destination.low(), family.bytes());
        byte[] packet = out.bytes(payload).finish();
        if (family == Family.IPV4) {
            sealHeader(packet);
        }
        int field = checksumField(protocol);
        if (field > 0 && field + 2 <= payload.length) {
            Bytes.putU16(packet, headerBytes + field, 0);
            int checksum = payloadChecksum(source, destination, protocol, packet, headerBytes, packet.length);
            Bytes.putU16(packet, headerBytes + field, checksum == 0 && protocol == UDP ? 0xffff : checksum);
        }
        return packet;
    }

    /** The size of a header without options or extensions. */
    public static int headerBytes(Family family) {
        return family == Family.IPV4 ? 20 : 40;
    }

    /** The array that was parsed, which may be longer than the packet. */
    public byte[] bytes() {
        return bytes;
    }

    public int length() {
        return length;
    }

    public Family family() {
        return source.family();
    }

    public IpAddress source() {
        return source;
    }

    public IpAddress destination() {
        return destination;
    }

    /** The protocol of the payload, after any extension headers. */
    public int protocol() {
        return protocol;
    }

    /** The time to live, or the hop limit. */
    public int ttl() {
        return Bytes.u8(bytes, family() == Family.IPV4 ? 8 : 7);
    }

    public int payloadAt() {
        return payloadAt;
    }

    public int payloadLength() {
        return length - payloadAt;
    }

    /** A copy. */
    public byte[] payload() {
        return Arrays.copyOfRange(bytes, payloadAt, length);
    }

    /** A copy of the whole packet. */
    public byte[] toArray() {
        return Arrays.copyOf(bytes, length);
    }

    public boolean fragment() {
        return moreFragments || fragmentOffset > 0;
    }

    /** In bytes. */
    public int fragmentOffset() {
        return fragmentOffset;
    }

    /** Whether a router may cut it up: it is IPv4, and its DF bit is clear. */
    public boolean mayFragment() {
        return family() == Family.IPV4 && (Bytes.u16(bytes, 6) & DONT_FRAGMENT) == 0;
    }

    /** Whether the checksum of a TCP, UDP or ICMP payload is right. */
    public boolean payloadIntact() {
        return payloadChecksum(source, destination, protocol, bytes, payloadAt, length) == 0;
    }

    /** Takes one from the time to live, in place. */
    public void hop() {
        if (family() == Family.IPV4) {
            int word = Bytes.u16(bytes, 8);
            bytes[8]--;
            Bytes.putU16(bytes, 10, Checksum.updated(Bytes.u16(bytes, 10), word, Bytes.u16(bytes, 8)));
        } else {
            bytes[7]--;
        }
    }

    /** Writes the checksum of an IPv4 header. */
    static void sealHeader(byte[] packet) {
        Bytes.putU16(packet, 10, 0);
        Bytes.putU16(packet, 10, Checksum.of(packet, 0, 4 * (packet[0] & 0xf)));
    }

    static void require(boolean condition, Defect otherwise) throws BadPacketException {
        if (!condition) {
            throw new BadPacketException(otherwise);
        }
    }

    private static IpPacket ipv4(byte[] bytes, int size) throws BadPacketException {
        require(size >= 20, Defect.TRUNCATED);
        int headerBytes = 4 * (bytes[0] & 0xf);
        int length = Bytes.u16(bytes, 2);
        require(headerBytes >= 20, Defect.BAD_HEADER);
        require(size >= headerBytes, Defect.TRUNCATED);
        require(Checksum.of(bytes, 0, headerBytes) == 0, Defect.BAD_CHECKSUM);
        require(length >= headerBytes, Defect.BAD_HEADER);
        require(size >= length, Defect.TRUNCATED);
        IpPacket packet = new IpPacket(bytes, length, Family.IPV4);
        packet.protocol = Bytes.u8(bytes, 9);
        packet.payloadAt = headerBytes;
        packet.moreFragments = (Bytes.u16(bytes, 6) & MORE_FRAGMENTS) != 0;
        packet.fragmentOffset = 8 * (Bytes.u16(bytes, 6) & OFFSET_MASK);
        require(packet.fragmentOffset + length <= MAX_BYTES, Defect.BAD_HEADER);
        return packet;
    }

    private static IpPacket ipv6(byte[] bytes, int size) throws BadPacketException {
        require(size >= 40 && size >= 40 + Bytes.u16(bytes, 4), Defect.TRUNCATED);
        IpPacket packet = new IpPacket(bytes, 40 + Bytes.u16(bytes, 4), Family.IPV6);
        packet.protocol = Bytes.u8(bytes, 6);
        packet.payloadAt = 40;
        packet.skipExtensions();
        return packet;
    }

    /** Stops at a routing header with segments left, because the payload is then for another node. */
    private void skipExtensions() throws BadPacketException {
        while (fragmentOffset == 0
                && (protocol == HOP_BY_HOP
                        || protocol == ROUTING
                        || protocol == FRAGMENT
                        || protocol == DESTINATION_OPTIONS)) {
            require(payloadLength() >= 8, Defect.TRUNCATED);
            if (protocol == ROUTING && bytes[payloadAt + 3] != 0) {
                return;
            }
            int size = 8 + 8 * Bytes.u8(bytes, payloadAt + 1);
            if (protocol == FRAGMENT) {
                size = 8;
                fragmentOffset = Bytes.u16(bytes, payloadAt + 2) & ~7;
                moreFragments |= (bytes[payloadAt + 3] & 1) != 0;
            }
            require(payloadLength() >= size, Defect.TRUNCATED);
            protocol = Bytes.u8(bytes, payloadAt);
            payloadAt += size;
        }
    }

    /** Where a payload keeps its checksum; zero for a protocol that is not known here. */
    private static int checksumField(int protocol) {
        return switch (protocol) {
            case ICMP, ICMPV6 -> 2;
            case UDP -> 6;
            case TCP -> 16;
            default -> 0;
        };
    }

    private static int payloadChecksum(
            IpAddress source, IpAddress destination, int protocol, byte[] data, int from, int to) {
        return protocol == ICMP
                ? Checksum.of(data, from, to)
                : Checksum.of(source, destination, protocol, data, from, to);
    }
}
