package chassis.tcp;

import static chassis.tcp.BadSegmentException.require;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.packet.BadPacketException;
import chassis.net.packet.IpPacket;
import chassis.tcp.Segment.Options;
import java.security.MessageDigest;
import java.util.Arrays;

/** Segments to and from IP packets (RFC 9293, 3.1). */
public final class SegmentCodec {
    static final int HEADER_BYTES = 20;

    /** The signature option with its padding. */
    static final int SIGNATURE_BYTES = 4 + Md5Signature.BYTES;

    private static final int END = 0;
    private static final int NO_OPERATION = 1;
    private static final int MSS = 2;
    private static final int WINDOW_SCALE = 3;
    private static final int SACK_PERMITTED = 4;
    private static final int SACK = 5;
    private static final int SIGNATURE = 19;

    private SegmentCodec() {}

    /** Checks that the bytes are a whole TCP packet with right checksums. */
    public static IpPacket parse(byte[] bytes) throws BadSegmentException {
        try {
            IpPacket packet = IpPacket.parse(bytes);
            require(
                    packet.protocol() == IpPacket.TCP && !packet.fragment() && packet.payloadLength() >= HEADER_BYTES,
                    Drop.MALFORMED);
            require(packet.payloadIntact(), Drop.BAD_CHECKSUM);
            return packet;
        } catch (BadPacketException e) {
            boolean checksum = e.defect() == BadPacketException.Defect.BAD_CHECKSUM;
            throw new BadSegmentException(checksum ? Drop.BAD_CHECKSUM : Drop.MALFORMED);
        }
    }

    /** The connection of a parsed packet, as its receiver sees it. */
    public static Flow flow(IpPacket packet) {
        return new Flow(
                new Endpoint(packet.destination(), Bytes.u16(packet.bytes(), packet.payloadAt() + 2)),
                new Endpoint(packet.source(), Bytes.u16(packet.bytes(), packet.payloadAt())));
    }

    /** Reads a parsed packet, and checks its TTL and its signature. */
    public static Segment decode(IpPacket packet, TcpProfile profile) throws BadSegmentException {
        byte[] bytes = packet.bytes();
        int at = packet.payloadAt();
        int payloadAt = at + 4 * (Bytes.u8(bytes, at + 12) >>> 4);
        require(packet.ttl() >= profile.minimumTtl(), Drop.LOW_TTL);
        require(payloadAt >= at + HEADER_BYTES && payloadAt <= packet.length(), Drop.MALFORMED);
        OptionReader options = new OptionReader(bytes, at + HEADER_BYTES, payloadAt);
        byte[] password = profile.password();
        byte[] wanted = password == null
                ? Segment.NO_BYTES
                : Md5Signature.of(packet.source(), packet.destination(), bytes, at, packet.length(), password);
        require(MessageDigest.isEqual(wanted, options.signature), Drop.BAD_SIGNATURE);
        return new Segment(
                (int) Bytes.u32(bytes, at + 4),
                (int) Bytes.u32(bytes, at + 8),
                Bytes.u8(bytes, at + 13),
                Bytes.u16(bytes, at + 14),
                new Options(options.mss, options.windowScale, options.selective, options.blocks),
                Arrays.copyOfRange(bytes, payloadAt, packet.length()));
    }

    /** The packet from the flow's local end to its remote one. */
    public static byte[] encode(Flow flow, Segment segment, TcpProfile profile) {
        byte[] password = profile.password();
        byte[] options = options(segment.options(), password != null);
        byte[] bytes = new ByteWriter(HEADER_BYTES + options.length + segment.payload().length)
                .u16(flow.local().port())
                .u16(flow.remote().port())
                .u32(segment.sequence())
                .u32(segment.acknowledgement())
                .u8(((HEADER_BYTES + options.length) / 4) << 4)
                .u8(segment.flags())
                .u16(segment.window())
                .u32(0)
                .bytes(options)
                .bytes(segment.payload())
                .finish();
        IpAddress source = flow.local().address();
        IpAddress destination = flow.remote().address();
        if (password != null) {
            byte[] digest = Md5Signature.of(source, destination, bytes, 0, bytes.length, password);
            System.arraycopy(digest, 0, bytes, HEADER_BYTES + 4, digest.length);
        }
        return IpPacket.build(source, destination, IpPacket.TCP, profile.ttl(), bytes);
    }

    private static byte[] options(Options options, boolean signed) {
        ByteWriter out = new ByteWriter();
        if (signed) {
            padded(out, SIGNATURE, 2 + Md5Signature.BYTES).bytes(new byte[Md5Signature.BYTES]);
        }
        if (options.mss() > 0) {
            padded(out, MSS, 4).u16(options.mss());
        }
        if (options.selective()) {
            padded(out, SACK_PERMITTED, 2);
        }
        if (options.windowScale() >= 0) {
            padded(out, WINDOW_SCALE, 3).u8(options.windowScale());
        }
        if (options.blocks().length > 0) {
            padded(out, SACK, 2 + 4 * options.blocks().length);
            Arrays.stream(options.blocks()).forEach(out::u32);
        }
        return out.toArray();
    }

    /** Begins an option so that it ends on a word. */
    private static ByteWriter padded(ByteWriter out, int kind, int length) {
        while ((out.size() + length) % 4 != 0) {
            out.u8(NO_OPERATION);
        }
        return out.u8(kind).u8(length);
    }

    /** Skips an option that it does not know, or that has the wrong length. */
    private static final class OptionReader {
        int mss;
        int windowScale = -1;
        boolean selective;
        int[] blocks = Options.NONE.blocks();
        byte[] signature = Segment.NO_BYTES;

        OptionReader(byte[] bytes, int from, int to) throws BadSegmentException {
            int at = from;
            while (at < to && bytes[at] != END) {
                int length = 1;
                if (bytes[at] != NO_OPERATION) {
                    length = at + 1 < to ? Bytes.u8(bytes, at + 1) : 0;
                    require(length >= 2 && at + length <= to, Drop.MALFORMED);
                    read(bytes, bytes[at], at + 2, length - 2);
                }
                at += length;
            }
        }

        private void read(byte[] bytes, int kind, int at, int size) {
            if (kind == MSS && size == 2) {
                mss = Bytes.u16(bytes, at);
            } else if (kind == WINDOW_SCALE && size == 1) {
                windowScale = Bytes.u8(bytes, at);
            } else if (kind == SACK_PERMITTED && size == 0) {
                selective = true;
            } else if (kind == SACK && size % 8 == 0) {
                blocks = new int[size / 4];
                Arrays.setAll(blocks, edge -> (int) Bytes.u32(bytes, at + 4 * edge));
            } else if (kind == SIGNATURE && size == Md5Signature.BYTES) {
                signature = Arrays.copyOfRange(bytes, at, at + size);
            }
        }
    }
}
