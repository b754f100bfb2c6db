package chassis.card.port;

import chassis.net.ByteWriter;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.packet.BadPacketException;
import chassis.net.packet.Checksum;
import chassis.net.packet.Icmp;
import chassis.net.packet.IpPacket;
import chassis.net.packet.Udp;

/** Packets for tests. */
final class Packets {
    private Packets() {}

    static byte[] udp(String from, String to, int port, int ttl, int dataBytes) {
        return new Udp(
                        new Endpoint(IpAddress.parse(from), port),
                        new Endpoint(IpAddress.parse(to), port),
                        new byte[dataBytes])
                .toPacket(ttl);
    }

    static byte[] udp(String from, String to) {
        return udp(from, to, 9, 64, 8);
    }

    static byte[] tcp(String from, int fromPort, String to, int toPort, int flags) {
        ByteWriter segment = new ByteWriter().u16(fromPort).u16(toPort).u32(1).u32(1);
        segment.u8(0x50).u8(flags).u16(1000).u32(0);
        return IpPacket.build(IpAddress.parse(from), IpAddress.parse(to), IpPacket.TCP, 64, segment.toArray());
    }

    static byte[] echo(String from, String to) {
        IpAddress source = IpAddress.parse(from);
        int type = source.family() == Family.IPV4 ? 8 : 128;
        byte[] message =
                new ByteWriter().u8(type).u8(0).u16(0).u32(0x12340001).u32(77).toArray();
        return IpPacket.build(source, IpAddress.parse(to), Icmp.protocol(source.family()), 64, message);
    }

    /** The same IPv4 packet with these flags and fragment offset. */
    static byte[] withFlags(byte[] packet, int flags) {
        byte[] changed = packet.clone();
        changed[6] = (byte) (flags >> 8);
        changed[7] = (byte) flags;
        return sealed(changed);
    }

    static byte[] sealed(byte[] packet) {
        packet[10] = 0;
        packet[11] = 0;
        int checksum = Checksum.of(packet, 0, 20);
        packet[10] = (byte) (checksum >> 8);
        packet[11] = (byte) checksum;
        return packet;
    }

    static IpPacket parse(byte[] bytes) {
        try {
            return IpPacket.parse(bytes);
        } catch (BadPacketException e) {
            throw new AssertionError(e);
        }
    }

    /** Such as "11/0 from 192.0.2.1 to 192.0.2.2", for an ICMP packet with a right checksum. */
    static String icmp(byte[] bytes) {
        IpPacket packet = parse(bytes);
        if (packet.protocol() != Icmp.protocol(packet.family()) || !packet.payloadIntact()) {
            throw new AssertionError("not a sound ICMP packet");
        }
        return Icmp.type(packet) + "/" + packet.payload()[1] + " from " + packet.source() + " to "
                + packet.destination();
    }
}
