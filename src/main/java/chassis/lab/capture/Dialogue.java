package chassis.lab.capture;

import static chassis.tcp.Segment.ACK;
import static chassis.tcp.Segment.FIN;
import static chassis.tcp.Segment.PSH;
import static chassis.tcp.Segment.RST;
import static chassis.tcp.Segment.SYN;

import chassis.net.Endpoint;
import chassis.tcp.Flow;
import chassis.tcp.Segment;
import chassis.tcp.SegmentCodec;
import chassis.tcp.TcpProfile;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** One TCP connection in a capture. Each segment is acknowledged at once. */
final class Dialogue {

    /** Wireshark stops decoding a frame after some hundreds of messages. */
    private static final int SEGMENT_BYTES = 1440;

    private static final TcpProfile PROFILE = TcpProfile.plain(1500);
    private static final byte[] NOTHING = {};

    private static final class Side {
        private final Endpoint endpoint;
        private int sequence = ThreadLocalRandom.current().nextInt();

        Side(Endpoint endpoint) {
            this.endpoint = endpoint;
        }
    }

    private final Capture capture;
    private final Side caller;
    private final Side listener;

    /** Writes the handshake. */
    Dialogue(Capture capture, Endpoint caller, Endpoint listener) {
        this.capture = capture;
        this.caller = new Side(caller);
        this.listener = new Side(listener);
        signal(true, SYN);
        signal(false, SYN | ACK);
        signal(true, ACK);
    }

    void data(boolean fromCaller, byte[] bytes) {
        for (int at = 0; at < bytes.length; at += SEGMENT_BYTES) {
            int end = Math.min(bytes.length, at + SEGMENT_BYTES);
            segment(fromCaller, end == bytes.length ? ACK | PSH : ACK, bytes, at, end);
            if (end == bytes.length || end / SEGMENT_BYTES % 16 == 0) {
                signal(!fromCaller, ACK);
            }
        }
    }

    void close(boolean byCaller) {
        signal(byCaller, FIN | ACK);
        signal(!byCaller, FIN | ACK);
        signal(byCaller, ACK);
    }

    void reset(boolean byCaller) {
        signal(byCaller, RST | ACK);
    }

    private void signal(boolean fromCaller, int flags) {
        segment(fromCaller, flags, NOTHING, 0, 0);
    }

    private void segment(boolean fromCaller, int flags, byte[] bytes, int start, int end) {
        Side from = fromCaller ? caller : listener;
        Side to = fromCaller ? listener : caller;
        Segment segment = new Segment(
                from.sequence,
                (flags & ACK) == 0 ? 0 : to.sequence,
                flags,
                0xffff,
                Segment.Options.NONE,
                Arrays.copyOfRange(bytes, start, end));
        from.sequence += end - start + ((flags & (SYN | FIN)) == 0 ? 0 : 1);
        capture.packet(SegmentCodec.encode(new Flow(from.endpoint, to.endpoint), segment, PROFILE));
    }
}
