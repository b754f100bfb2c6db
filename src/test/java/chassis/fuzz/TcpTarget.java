package chassis.fuzz;

import static chassis.bgp.wire.Wire.hex;

import chassis.net.Bytes;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.packet.IpPacket;
import chassis.tcp.BadSegmentException;
import chassis.tcp.ControlBlock;
import chassis.tcp.Flow;
import chassis.tcp.Segment;
import chassis.tcp.SegmentCodec;
import chassis.tcp.TcpConnection;
import chassis.tcp.TcpCounters;
import chassis.tcp.TcpHost;
import chassis.tcp.TcpProfile;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A conversation with a listening host. Each segment has two bytes before it: its length, and the time that passes.
 * Ports and checksums are supplied, and acknowledgements count from the host's initial number, which no fuzzer could guess.
 */
final class TcpTarget implements Target {
    private static final Endpoint LOCAL = new Endpoint(IpAddress.parse("192.0.2.1"), 179);
    private static final Endpoint REMOTE = new Endpoint(IpAddress.parse("192.0.2.2"), 50_000);
    private static final TcpProfile PLAIN = TcpProfile.plain(1500);
    private static final TcpProfile SIGNED = new TcpProfile(1500, 64, 0, hex("66757a7a"));
    private static final byte[] GREETING = new byte[3000];

    @Override
    public boolean read(byte[] input) {
        Listener listener = new Listener();
        TcpHost host = new TcpHost(listener, new Random(1), new TcpCounters());
        host.receive(input, 0);
        int at = 0;
        while (at + 2 < input.length) {
            int end = Math.min(input.length, at + 2 + Bytes.u8(input, at));
            listener.nowMillis += (long) Bytes.u8(input, at + 1) * Bytes.u8(input, at + 1);
            byte[] packet = packet(Arrays.copyOfRange(input, at + 2, end), listener.initialSequence);
            checkSignature(packet);
            host.tick(listener.nowMillis, listener.nowMillis);
            host.receive(packet, listener.nowMillis);
            host.flush(listener.nowMillis);
            at = end;
        }
        return listener.delivered;
    }

    private static byte[] packet(byte[] segment, int initialSequence) {
        if (segment.length >= 12) {
            ByteBuffer fields = ByteBuffer.wrap(segment);
            fields.putShort(0, (short) REMOTE.port()).putShort(2, (short) LOCAL.port());
            fields.putInt(8, fields.getInt(8) + initialSequence);
        }
        return IpPacket.build(REMOTE.address(), LOCAL.address(), IpPacket.TCP, 64, segment);
    }

    private static void checkSignature(byte[] packet) {
        try {
            SegmentCodec.decode(SegmentCodec.parse(packet), SIGNED);
        } catch (BadSegmentException expected) {
            return;
        }
        throw new AssertionError("a segment passed for signed");
    }

    @Override
    public List<byte[]> seeds() {
        String open = segment(0, 0, 0x02, "020405b4 01030307 01010402", "") + segment(1, 1, 0x10, "", "");
        return List.of(
                hex(open
                        + segment(1, 1001, 0x18, "", "0102")
                        + segment(3, 3001, 0x11, "", "")
                        + segment(4, 3002, 0x10, "", "")),
                hex(open
                        + segment(3, 1, 0x10, "0101050a 00000001 00000002", "0304")
                        + segment(1, 1, 0x10, "", "0102")
                        + segment(5, 1, 0x04, "", "")));
    }

    private static String segment(int sequence, int acknowledgement, int flags, String options, String data) {
        String segment = "00000000 %08x %08x %x0 %02x ffff 00000000"
                        .formatted(sequence, acknowledgement, 5 + hex(options).length / 4, flags)
                + options
                + data;
        return "%02x 03".formatted(hex(segment).length) + segment;
    }

    /** Sends a greeting, reads all that comes, and closes when the other end has. */
    private static final class Listener implements TcpHost.Owner {
        long nowMillis;
        int initialSequence;
        boolean delivered;

        @Override
        public TcpProfile profile(Flow flow) {
            return PLAIN;
        }

        @Override
        public boolean listens(Flow flow) {
            return true;
        }

        @Override
        public void opened(TcpConnection connection, ControlBlock block, boolean dialled) {
            connection.write(GREETING);
        }

        @Override
        public void connectFailed(Flow flow, String reason) {
            throw new AssertionError("nothing was dialled");
        }

        @Override
        public void arrived(TcpConnection connection, Segment segment) {
            connection.receive(segment, nowMillis);
            delivered |= connection.read(connection.released(), Integer.MAX_VALUE).length > 0;
            connection.release(connection.received());
            if (connection.ending() != null) {
                connection.close(nowMillis);
            }
        }

        @Override
        public void transmit(Flow flow, byte[] packet) {
            try {
                Segment segment = SegmentCodec.decode(SegmentCodec.parse(packet), PLAIN);
                initialSequence = segment.has(Segment.SYN) ? segment.sequence() : initialSequence;
            } catch (BadSegmentException e) {
                throw new AssertionError("the host cannot read its own segment", e);
            }
        }
    }

    /** A peer may choose segments of a few bytes, and each of them is an allocation. */
    @Override
    public long allowanceBytes(byte[] input) {
        return 4 * Target.super.allowanceBytes(input);
    }
}
