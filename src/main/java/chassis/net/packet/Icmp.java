package chassis.net.packet;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.IpAddress;
import java.util.Set;

/** The ICMP (RFC 792) and ICMPv6 (RFC 4443) messages that a router sends. */
public final class Icmp {
    public static final int HEADER_BYTES = 8;

    /** The IPv4 types that are queries or their replies. Any other may be an error. */
    private static final Set<Integer> QUERIES = Set.of(0, 8, 9, 10, 13, 14, 15, 16, 17, 18);

    private static final int FIRST_IPV6_QUERY = 128;
    private static final int IPV6_REDIRECT = 137;

    /** Why a packet was not delivered, with its type and code in each family. */
    public enum Problem {
        NO_ROUTE(3, 0, 1, 0),
        HOST_UNREACHABLE(3, 1, 1, 3),
        /** In IPv6 its parameter is where the packet names the protocol. */
        UNKNOWN_PROTOCOL(3, 2, 4, 1),
        PORT_UNREACHABLE(3, 3, 1, 4),
        /** Its parameter is the MTU. */
        TOO_BIG(3, 4, 2, 0),
        TIME_EXCEEDED(11, 0, 3, 0);

        private final int ipv4;
        private final int ipv6;

        Problem(int type, int code, int ipv6Type, int ipv6Code) {
            ipv4 = type << 8 | code;
            ipv6 = ipv6Type << 8 | ipv6Code;
        }
    }

    private Icmp() {}

    /** The protocol number of the family's ICMP. */
    public static int protocol(Family family) {
        return family == Family.IPV4 ? IpPacket.ICMP : IpPacket.ICMPV6;
    }

    /** The type of an ICMP packet that has a whole header. */
    public static int type(IpPacket packet) {
        return Bytes.u8(packet.bytes(), packet.payloadAt());
    }

    public static boolean isEchoRequest(IpPacket packet) {
        return type(packet) == (packet.family() == Family.IPV4 ? 8 : 128);
    }

    public static byte[] echoReply(IpPacket request) {
        byte[] message = request.payload();
        message[0] = (byte) (request.family() == Family.IPV4 ? 0 : 129);
        return IpPacket.build(
                /* source= */ request.destination(),
                /* destination= */ request.source(),
                request.protocol(),
                IpPacket.DEFAULT_TTL,
                message);
    }

    /** No error is sent about an error, a later fragment, or a packet that is not between two hosts (RFC 1812, 4.3.2.7). */
    public static boolean mayReport(IpPacket packet) {
        boolean ipv4 = packet.family() == Family.IPV4;
        if (!packet.source().unicast() || !packet.destination().unicast() || (ipv4 && packet.fragmentOffset() > 0)) {
            return false;
        }
        if (packet.protocol() != protocol(packet.family()) || packet.fragmentOffset() > 0) {
            return true;
        }
        if (packet.payloadLength() == 0) {
            return false;
        }
        int type = type(packet);
        return ipv4 ? QUERIES.contains(type) : type >= FIRST_IPV6_QUERY && type != IPV6_REDIRECT;
    }

    /** An error that quotes as much of the packet as every link can carry. */
    public static byte[] error(Problem problem, int parameter, IpAddress from, IpPacket about) {
        Family family = about.family();
        int room = (family == Family.IPV4 ? 576 : 1280) - IpPacket.headerBytes(family) - HEADER_BYTES;
        ByteWriter message = new ByteWriter();
        message.u16(family == Family.IPV4 ? problem.ipv4 : problem.ipv6);
        message.u16(0).u32(parameter).bytes(about.bytes(), 0, Math.min(about.length(), room));
        return IpPacket.build(from, about.source(), protocol(family), IpPacket.DEFAULT_TTL, message.toArray());
    }
}
