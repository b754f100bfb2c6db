package chassis.net.packet;

import chassis.net.Bytes;
import chassis.net.IpAddress;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The Internet checksum (RFC 1071). */
public final class Checksum {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private Checksum() {}

    /** The checksum of a range: what to store if its checksum field is zero, and zero if that field is right. */
    public static int of(byte[] data, int from, int to) {
        return fold(sum(data, from, to));
    }

    /** The same with the pseudo-header of TCP, UDP and ICMPv6, for a segment that fills the range. */
    public static int of(IpAddress source, IpAddress destination, int protocol, byte[] data, int from, int to) {
        return fold(sum(source) + sum(destination) + protocol + (to - from) + sum(data, from, to));
    }

    /** Completes a checksum whose field holds the sum of the pseudo-header. To UDP a zero would mean that there is none. */
    public static void finish(byte[] data, int from, int to, int field) {
        int checksum = of(data, from, to);
        Bytes.putU16(data, field, checksum == 0 ? 0xffff : checksum);
    }

    /** The checksum after one 16-bit word of what it covers has changed (RFC 1624, equation 3). */
    static int updated(int checksum, int oldWord, int newWord) {
        return fold((long) (~checksum & 0xffff) + (~oldWord & 0xffff) + newWord);
    }

    private static long sum(IpAddress address) {
        long high = address.high();
        long low = address.low();
        return (high >>> 32) + (high & 0xffffffffL) + (low >>> 32) + (low & 0xffffffffL);
    }

    private static long sum(byte[] data, int from, int to) {
        long sum = 0;
        int at = from;
        for (; at + Long.BYTES <= to; at += Long.BYTES) {
            long words = (long) WORDS.get(data, at);
            sum += (words >>> 32) + (words & 0xffffffffL);
        }
        for (; at + 1 < to; at += 2) {
            sum += (data[at] & 0xff) << 8 | (data[at + 1] & 0xff);
        }
        return at < to ? sum + ((long) Bytes.u8(data, at) << 8) : sum;
    }

    private static int fold(long sum) {
        long folded = sum;
        while (folded >>> 16 != 0) {
            folded = (folded & 0xffff) + (folded >>> 16);
        }
        return (int) ~folded & 0xffff;
    }
}
