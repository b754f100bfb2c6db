package chassis.card.port;

import chassis.net.Family;
import chassis.net.packet.Checksum;
import chassis.net.packet.Train;
import java.nio.ByteBuffer;

/** The struct virtio_net_hdr that precedes each packet on a TUN device with offload. All zeros mean a plain packet. */
final class OffloadHeader {
    static final int BYTES = 10;

    private static final int FLAGS_AT = 0;
    private static final int TYPE_AT = 1;
    private static final int HEADER_LENGTH_AT = 2;
    private static final int SEGMENT_BYTES_AT = 4;
    private static final int SUM_FROM_AT = 6;
    private static final int SUM_FIELD_AT = 8;

    private static final byte NEEDS_CHECKSUM = 1;
    private static final byte TCP_IPV4 = 1;
    private static final byte TCP_IPV6 = 4;

    private OffloadHeader() {}

    /** Zero unless a {@link Train} follows. */
    static int segmentBytes(ByteBuffer header) {
        return header.get(TYPE_AT) == 0 ? 0 : header.getChar(SEGMENT_BYTES_AT);
    }

    /** Does what the kernel has left to the device. */
    static void finishChecksum(ByteBuffer header, byte[] packet, int length) {
        int from = header.getChar(SUM_FROM_AT);
        int field = from + header.getChar(SUM_FIELD_AT);
        if ((header.get(FLAGS_AT) & NEEDS_CHECKSUM) != 0 && field + 2 <= length) {
            Checksum.finish(packet, from, length, field);
        }
    }

    static void writePlain(ByteBuffer header) {
        header.putLong(FLAGS_AT, 0).putChar(SUM_FIELD_AT, (char) 0);
    }

    static void write(ByteBuffer header, Train train) {
        header.put(FLAGS_AT, NEEDS_CHECKSUM)
                .put(TYPE_AT, train.packet().family() == Family.IPV4 ? TCP_IPV4 : TCP_IPV6)
                .putChar(HEADER_LENGTH_AT, (char) train.headerBytes())
                .putChar(SEGMENT_BYTES_AT, (char) train.segmentBytes())
                .putChar(SUM_FROM_AT, (char) train.packet().payloadAt())
                .putChar(SUM_FIELD_AT, (char) Train.CHECKSUM_AT);
    }
}
