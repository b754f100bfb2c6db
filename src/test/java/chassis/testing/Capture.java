package chassis.testing;

import chassis.net.Bytes;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads the TCP and UDP payloads of a pcap or pcapng file. It does no reassembly. */
public final class Capture {
    public static final int TCP = 6;
    public static final int UDP = 17;

    private static final int SECTION_BLOCK = 0x0a0d0d0a;
    private static final int INTERFACE_BLOCK = 1;
    private static final int PACKET_BLOCK = 6;

    /** One segment or datagram. */
    public record Packet(int protocol, Endpoint source, Endpoint destination, byte[] payload) {}

    private final List<Packet> packets = new ArrayList<>();

    private Capture() {}

    /** In the file's order, without the packets that carry nothing. */
    public static List<Packet> read(Path file) {
        Capture capture = new Capture();
        try {
            ByteBuffer data = ByteBuffer.wrap(Files.readAllBytes(file));
            if (data.getInt(0) == SECTION_BLOCK) {
                capture.pcapng(data);
            } else {
                capture.pcap(data);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return capture.packets;
    }

    private void pcap(ByteBuffer data) {
        data.order(data.getShort(0) == (short) 0xa1b2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        int linkType = data.getInt(20) & 0xffff;
        for (int at = 24; at < data.limit(); at += 16 + data.getInt(at + 8)) {
            frame(linkType, Arrays.copyOfRange(data.array(), at + 16, at + 16 + data.getInt(at + 8)));
        }
    }

    private void pcapng(ByteBuffer data) {
        data.order(data.getInt(8) == 0x1a2b3c4d ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        List<Integer> linkTypes = new ArrayList<>();
        for (int at = 0; at < data.limit(); at += data.getInt(at + 4)) {
            if (data.getInt(at) == INTERFACE_BLOCK) {
                linkTypes.add((int) data.getShort(at + 8));
            } else if (data.getInt(at) == PACKET_BLOCK) {
                frame(
                        linkTypes.get(data.getInt(at + 8)),
                        Arrays.copyOfRange(data.array(), at + 28, at + 28 + data.getInt(at + 20)));
            }
        }
    }

    private void frame(int linkType, byte[] frame) {
        int ip = switch (linkType) {
            case 0 -> 4; // BSD loopback
            case 1 -> Bytes.u16(frame, 12) == 0x8100 ? 18 : 14; // Ethernet
            case 101 -> 0; // raw IP
            case 113 -> 16; // Linux cooked
            case 276 -> 20; // Linux cooked, version 2
            default -> throw new IllegalArgumentException("unknown link type " + linkType);
        };
        int version = Bytes.u8(frame, ip) >> 4;
        if (version == 4) {
            int header = 4 * (frame[ip] & 15);
            transport(frame, Family.IPV4, ip + 12, Bytes.u8(frame, ip + 9), ip + header, ip + Bytes.u16(frame, ip + 2));
        } else if (version == 6) {
            transport(frame, Family.IPV6, ip + 8, Bytes.u8(frame, ip + 6), ip + 40, ip + 40 + Bytes.u16(frame, ip + 4));
        }
    }

    private void transport(byte[] frame, Family family, int addresses, int protocol, int from, int to) {
        if (protocol != TCP && protocol != UDP) {
            return;
        }
        int payload = from + (protocol == UDP ? 8 : 4 * (Bytes.u8(frame, from + 12) >> 4));
        int end = Math.min(to, frame.length);
        if (payload < end) {
            packets.add(new Packet(
                    protocol,
                    new Endpoint(IpAddress.read(family, frame, addresses), Bytes.u16(frame, from)),
                    new Endpoint(IpAddress.read(family, frame, addresses + family.bytes()), Bytes.u16(frame, from + 2)),
                    Arrays.copyOfRange(frame, payload, end)));
        }
    }
}
