package chassis.fuzz;

import static chassis.bgp.wire.Wire.hex;

import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.packet.BadPacketException;
import chassis.net.packet.Checksum;
import chassis.net.packet.Fragments;
import chassis.net.packet.Icmp;
import chassis.net.packet.IpPacket;
import chassis.net.packet.Udp;
import java.util.List;

/** A packet of either family, and all that a card may do with it. An IPv4 header's checksum is also tried corrected. */
final class IpTarget implements Target {
    private static final int SMALLEST_MTU = 68;

    @Override
    public boolean read(byte[] input) {
        boolean accepted = handle(input.clone());
        int headerBytes = input.length == 0 ? 0 : 4 * (input[0] & 0xf);
        if (headerBytes < 20 || headerBytes > input.length || input[0] >> 4 != 4) {
            return accepted;
        }
        input[10] = 0;
        input[11] = 0;
        int checksum = Checksum.of(input, 0, headerBytes);
        input[10] = (byte) (checksum >> 8);
        input[11] = (byte) checksum;
        return handle(input);
    }

    private static boolean handle(byte[] bytes) {
        try {
            IpPacket packet = IpPacket.parse(bytes);
            packet.payloadIntact();
            if (Icmp.mayReport(packet)) {
                IpPacket.parse(Icmp.error(Icmp.Problem.TIME_EXCEEDED, 0, packet.destination(), packet));
            }
            if (packet.mayFragment()) {
                Fragments.of(packet, SMALLEST_MTU);
            }
            if (packet.protocol() == IpPacket.UDP) {
                Udp.parse(packet);
            } else if (packet.protocol() == Icmp.protocol(packet.family())
                    && packet.payloadLength() >= Icmp.HEADER_BYTES
                    && Icmp.isEchoRequest(packet)) {
                Icmp.echoReply(packet);
            }
            packet.hop();
            return true;
        } catch (BadPacketException e) {
            return false;
        }
    }

    @Override
    public List<byte[]> seeds() {
        IpAddress ipv4 = IpAddress.parse("192.0.2.1");
        IpAddress ipv6 = IpAddress.parse("2001:db8::1");
        return List.of(
                new Udp(new Endpoint(ipv4, 520), new Endpoint(ipv4, 520), new byte[24]).toPacket(1),
                new Udp(new Endpoint(ipv6, 521), new Endpoint(ipv6, 521), new byte[24]).toPacket(255),
                IpPacket.build(ipv4, ipv4, IpPacket.ICMP, 64, hex("0800 0000 0001 0001 abcd")),
                IpPacket.build(ipv6, ipv6, IpPacket.ICMPV6, 64, hex("8000 0000 0001 0001 abcd")),
                IpPacket.build(ipv6, ipv6, 0, 64, hex("2b00 000000000000 2c00 0000 00000000 0600 0001 00000001")),
                hex("4700 0080 0001 2000 40 06 0000 c0000201 c0000202 9404 0000 01 070304" + "00".repeat(100)));
    }
}
