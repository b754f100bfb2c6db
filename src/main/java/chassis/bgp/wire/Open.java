package chassis.bgp.wire;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.IpAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * An OPEN (RFC 4271, 4.2) with the capabilities that are understood here. Others are ignored (RFC 5492, 3).
 *
 * @param asn the speaker's whole AS number, from the capability if there is one
 * @param families the unicast families on offer; IPv4 if the speaker names none
 */
public record Open(
        long asn,
        int holdSeconds,
        IpAddress routerId,
        Set<Family> families,
        boolean fourByteAs,
        boolean routeRefresh,
        @Nullable GracefulRestart gracefulRestart,
        @Nullable GracefulFailover gracefulFailover,
        boolean extendedMessages) {
    public static final int UNICAST = 1;
    private static final int VERSION = 4;
    private static final int CAPABILITIES = 2;
    private static final int EXTENDED_PARAMETERS = 255;
    private static final int MULTIPROTOCOL = 1;
    private static final int ROUTE_REFRESH = 2;
    private static final int EXTENDED_MESSAGES = 6;
    private static final int FOUR_BYTE_AS = 65;

    private record Field(int type, byte[] value) {}

    /** An OPEN that offers nothing for surviving the end of a session. */
    public Open(
            long asn,
            int holdSeconds,
            IpAddress routerId,
            Set<Family> families,
            boolean fourByteAs,
            boolean routeRefresh) {
        this(asn, holdSeconds, routerId, families, fourByteAs, routeRefresh, null, null);
    }

    /** An OPEN that does not offer extended messages. */
    public Open(
            long asn,
            int holdSeconds,
            IpAddress routerId,
            Set<Family> families,
            boolean fourByteAs,
            boolean routeRefresh,
            @Nullable GracefulRestart gracefulRestart,
            @Nullable GracefulFailover gracefulFailover) {
        this(asn, holdSeconds, routerId, families, fourByteAs, routeRefresh, gracefulRestart, gracefulFailover, false);
    }

    /** Reads the message at {@code at}, whose header is sound. */
    public static Open decode(byte[] data, int at) throws BgpException {
        byte[] body = Arrays.copyOfRange(data, at + Header.BYTES, at + Header.length(data, at));
        if (body[0] != VERSION) {
            throw new BgpException(
                    ErrorCode.UNSUPPORTED_VERSION_NUMBER, "version " + Bytes.u8(body, 0), (byte) 0, (byte) VERSION);
        }
        int holdSeconds = Bytes.u16(body, 3);
        if (holdSeconds == 1 || holdSeconds == 2) {
            throw new BgpException(ErrorCode.UNACCEPTABLE_HOLD_TIME, holdSeconds + " s; it must be 0 or at least 3");
        }
        IpAddress routerId = IpAddress.read(Family.IPV4, body, 5);
        if (routerId.unspecified()) {
            throw new BgpException(ErrorCode.BAD_BGP_IDENTIFIER, "the router id is 0.0.0.0");
        }
        long asn = Bytes.u16(body, 1);
        if (asn == 0) {
            throw new BgpException(ErrorCode.BAD_PEER_AS, "AS 0 (RFC 7607, 2)");
        }
        Set<Family> families = EnumSet.noneOf(Family.class);
        Set<Integer> offered = new HashSet<>();
        GracefulRestart restart = null;
        GracefulFailover failover = null;
        for (Field capability : capabilities(body)) {
            offered.add(capability.type);
            if (capability.type == FOUR_BYTE_AS) {
                asn = Bytes.u32(fourBytes(capability), 0);
            } else if (capability.type == GracefulRestart.CODE) {
                restart = GracefulRestart.decode(capability.value);
            } else if (capability.type == GracefulFailover.CODE) {
                failover = GracefulFailover.decode(capability.value);
            } else if (capability.type == MULTIPROTOCOL) {
                Family family = Family.ofAfi(Bytes.u16(fourBytes(capability), 0));
                if (family != null && capability.value[3] == UNICAST) {
                    families.add(family);
                }
            }
        }
        if (!offered.contains(MULTIPROTOCOL)) {
            families.add(Family.IPV4);
        }
        return new Open(
                asn,
                holdSeconds,
                routerId,
                families,
                offered.contains(FOUR_BYTE_AS),
                offered.contains(ROUTE_REFRESH),
                restart,
                failover,
                offered.contains(EXTENDED_MESSAGES));
    }

    /** Its multiprotocol capabilities, which a NOTIFICATION names when the peer has none of them (RFC 5492, 5). */
    public byte[] familyCapabilities() {
        ByteWriter capabilities = new ByteWriter();
        for (Family family : new TreeSet<>(families)) {
            capabilities.u8(MULTIPROTOCOL).u8(4).u16(family.afi()).u16(UNICAST);
        }
        return capabilities.toArray();
    }

    public byte[] encode() {
        ByteWriter capabilities = new ByteWriter().bytes(familyCapabilities());
        if (routeRefresh) {
            capabilities.u8(ROUTE_REFRESH).u8(0);
        }
        if (extendedMessages) {
            capabilities.u8(EXTENDED_MESSAGES).u8(0);
        }
        if (fourByteAs) {
            capabilities.u8(FOUR_BYTE_AS).u8(4).u32(asn);
        }
        if (gracefulRestart != null) {
            byte[] value = gracefulRestart.encode();
            capabilities.u8(GracefulRestart.CODE).u8(value.length).bytes(value);
        }
        if (gracefulFailover != null) {
            byte[] value = gracefulFailover.encode();
            capabilities.u8(GracefulFailover.CODE).u8(value.length).bytes(value);
        }
        ByteWriter body = new ByteWriter().u8(VERSION).u16(AsPath.twoByte(asn));
        body.u16(holdSeconds).bytes(routerId.toBytes());
        if (capabilities.size() == 0) {
            body.u8(0);
        } else {
            body.u8(capabilities.size() + 2).u8(CAPABILITIES).u8(capabilities.size());
        }
        return Header.message(
                MessageType.OPEN, body.bytes(capabilities.toArray()).toArray());
    }

    private static List<Field> capabilities(byte[] body) throws BgpException {
        // RFC 9072: a parameter type of 255 announces two-byte lengths.
        boolean extended = body.length >= 13 && body[9] != 0 && Bytes.u8(body, 10) == EXTENDED_PARAMETERS;
        int from = extended ? 13 : 10;
        if (from + (extended ? Bytes.u16(body, 11) : Bytes.u8(body, 9)) != body.length) {
            throw new BgpException(ErrorCode.MALFORMED_OPEN, "the parameters do not fill the message");
        }
        List<Field> capabilities = new ArrayList<>();
        for (Field parameter : fields(body, from, extended ? 2 : 1)) {
            if (parameter.type != CAPABILITIES) {
                throw new BgpException(ErrorCode.UNSUPPORTED_OPTIONAL_PARAMETER, "type " + parameter.type);
            }
            capabilities.addAll(fields(parameter.value, 0, 1));
        }
        return capabilities;
    }

    private static List<Field> fields(byte[] data, int from, int lengthBytes) throws BgpException {
        List<Field> fields = new ArrayList<>();
        int at = from;
        while (at + lengthBytes < data.length) {
            int value = at + 1 + lengthBytes;
            int end = value + (lengthBytes == 1 ? Bytes.u8(data, at + 1) : Bytes.u16(data, at + 1));
            if (end > data.length) {
                break;
            }
            fields.add(new Field(Bytes.u8(data, at), Arrays.copyOfRange(data, value, end)));
            at = end;
        }
        if (at != data.length) {
            throw new BgpException(ErrorCode.MALFORMED_OPEN, "a parameter or capability is cut short");
        }
        return fields;
    }

    private static byte[] fourBytes(Field capability) throws BgpException {
        if (capability.value.length != 4) {
            throw new BgpException(ErrorCode.MALFORMED_OPEN, "capability " + capability.type + " must have 4 bytes");
        }
        return capability.value;
    }
}
