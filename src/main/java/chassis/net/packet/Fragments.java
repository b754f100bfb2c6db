package chassis.net.packet;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Cuts an IPv4 packet up for a link (RFC 791, 3.2). */
public final class Fragments {
    private static final int END_OF_OPTIONS = 0;
    private static final int NO_OPERATION = 1;
    private static final int COPIED = 0x80;

    private Fragments() {}

    /** The packet may be a fragment itself. */
    public static List<byte[]> of(IpPacket packet, int mtu) {
        byte[] bytes = packet.bytes();
        int flags = Bytes.u16(bytes, 6);
        byte[] header = Arrays.copyOf(bytes, packet.payloadAt());
        byte[] laterHeader = withCopiedOptions(header);
        List<byte[]> fragments = new ArrayList<>();
        int at = packet.payloadAt();
        while (at < packet.length()) {
            int room = mtu - header.length;
            int end = packet.length() - at <= room ? packet.length() : at + (room & ~7);
            byte[] fragment = new ByteWriter(header.length + end - at)
                    .bytes(header)
                    .bytes(bytes, at, end)
                    .finish();
            int more = end < packet.length() ? IpPacket.MORE_FRAGMENTS : 0;
            Bytes.putU16(fragment, 2, fragment.length);
            Bytes.putU16(fragment, 6, (flags | more) + (at - packet.payloadAt()) / 8);
            IpPacket.sealHeader(fragment);
            fragments.add(fragment);
            header = laterHeader;
            at = end;
        }
        return fragments;
    }

    private static byte[] withCopiedOptions(byte[] header) {
        ByteWriter kept = new ByteWriter().bytes(header, 0, 20);
        int at = 20;
        while (at + 1 < header.length && header[at] != END_OF_OPTIONS) {
            int size = header[at] == NO_OPERATION ? 1 : Math.max(2, Bytes.u8(header, at + 1));
            if ((header[at] & COPIED) != 0 && at + size <= header.length) {
                kept.bytes(header, at, at + size);
            }
            at += size;
        }
        byte[] padded = Arrays.copyOf(kept.toArray(), (kept.size() + 3) & ~3);
        padded[0] = (byte) (0x40 | padded.length / 4);
        return padded;
    }
}
