package chassis.net.packet;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.packet.BadPacketException.Defect;
import java.util.ArrayList;
import java.util.List;

/**
 * Consecutive TCP segments under one header, as Linux hands them to a device that does segmentation for it. Its TCP
 * checksum is unfinished.
 *
 * @param segmentBytes the data in each segment but the last
 */
public record Train(IpPacket packet, int segmentBytes) {
    public static final int CHECKSUM_AT = 16;

    private static final int FLAGS_AT = 13;
    private static final int FIN_AND_PSH = 0x09;
    private static final int CWR = 0x80;

    public static Train parse(byte[] bytes, int size, int segmentBytes) throws BadPacketException {
        IpPacket packet = IpPacket.parse(bytes, size);
        IpPacket.require(
                packet.protocol() == IpPacket.TCP && !packet.fragment() && segmentBytes > 0, Defect.BAD_HEADER);
        IpPacket.require(packet.payloadLength() >= IpPacket.TCP_HEADER_BYTES, Defect.TRUNCATED);
        Train train = new Train(packet, segmentBytes);
        IpPacket.require(train.headerBytes() >= packet.payloadAt() + IpPacket.TCP_HEADER_BYTES, Defect.BAD_HEADER);
        IpPacket.require(train.headerBytes() < packet.length(), Defect.TRUNCATED);
        return train;
    }

    /** Of IP and TCP together. */
    public int headerBytes() {
        return packet.payloadAt() + 4 * (Bytes.u8(packet.bytes(), packet.payloadAt() + 12) >>> 4);
    }

    /** How many packets it stands for. */
    public int count() {
        return (packet.length() - headerBytes() + segmentBytes - 1) / segmentBytes;
    }

    /** The length of all those packets. */
    public int wireBytes() {
        return packet.length() + (count() - 1) * headerBytes();
    }

    /** The length of the longest. */
    public int longest() {
        return Math.min(packet.length(), headerBytes() + segmentBytes);
    }

    /** The packets themselves. */
    public List<byte[]> segments() {
        List<byte[]> segments = new ArrayList<>();
        for (int at = headerBytes(); at < packet.length(); at += segmentBytes) {
            segments.add(segment(segments.size(), at, Math.min(at + segmentBytes, packet.length())));
        }
        return segments;
    }

    private byte[] segment(int number, int from, int to) {
        byte[] segment = new ByteWriter(headerBytes() + to - from)
                .bytes(packet.bytes(), 0, headerBytes())
                .bytes(packet.bytes(), from, to)
                .finish();
        if (packet.family() == Family.IPV4) {
            Bytes.putU16(segment, 2, segment.length);
            Bytes.putU16(segment, 4, Bytes.u16(segment, 4) + number);
            IpPacket.sealHeader(segment);
        } else {
            Bytes.putU16(segment, 4, segment.length - IpPacket.headerBytes(Family.IPV6));
        }
        int tcp = packet.payloadAt();
        int sequence = (int) Bytes.u32(segment, tcp + 4) + from - headerBytes();
        Bytes.putU16(segment, tcp + 4, sequence >>> 16);
        Bytes.putU16(segment, tcp + 6, sequence);
        int cleared = (number > 0 ? CWR : 0) | (to < packet.length() ? FIN_AND_PSH : 0);
        segment[tcp + FLAGS_AT] &= (byte) ~cleared;
        Bytes.putU16(segment, tcp + CHECKSUM_AT, 0);
        Bytes.putU16(
                segment,
                tcp + CHECKSUM_AT,
                Checksum.of(packet.source(), packet.destination(), IpPacket.TCP, segment, tcp, segment.length));
        return segment;
    }
}
