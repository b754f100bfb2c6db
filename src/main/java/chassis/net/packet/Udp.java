package chassis.net.packet;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.packet.BadPacketException.Defect;
import java.util.Arrays;

/** A UDP datagram (RFC 768). */
public record Udp(Endpoint source, Endpoint destination, byte[] data) {
    private static final int HEADER_BYTES = 8;

    /** Only IPv4 lets a sender leave the checksum out. */
    public static Udp parse(IpPacket packet) throws BadPacketException {
        byte[] bytes = packet.bytes();
        int at = packet.payloadAt();
        IpPacket.require(packet.payloadLength() >= HEADER_BYTES, Defect.TRUNCATED);
        int length = Bytes.u16(bytes, at + 4);
        IpPacket.require(length >= HEADER_BYTES, Defect.BAD_HEADER);
        IpPacket.require(length <= packet.payloadLength(), Defect.TRUNCATED);
        boolean intact = Bytes.u16(bytes, at + 6) == 0
                ? packet.family() == Family.IPV4
                : Checksum.of(packet.source(), packet.destination(), IpPacket.UDP, bytes, at, at + length) == 0;
        IpPacket.require(intact, Defect.BAD_CHECKSUM);
        return new Udp(
                new Endpoint(packet.source(), Bytes.u16(bytes, at)),
                new Endpoint(packet.destination(), Bytes.u16(bytes, at + 2)),
                Arrays.copyOfRange(bytes, at + HEADER_BYTES, at + length));
    }

    public byte[] toPacket(int ttl) {
        ByteWriter out = new ByteWriter(HEADER_BYTES + data.length);
        out.u16(source.port()).u16(destination.port());
        out.u16(HEADER_BYTES + data.length).u16(0).bytes(data);
        return IpPacket.build(source.address(), destination.address(), IpPacket.UDP, ttl, out.finish());
    }
}
