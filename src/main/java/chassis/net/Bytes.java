package chassis.net;

/** Unsigned big-endian fields in byte arrays. */
public final class Bytes {
    private Bytes() {}

    public static int u8(byte[] data, int at) {
        return data[at] & 0xff;
    }

    public static int u16(byte[] data, int at) {
        return u8(data, at) << 8 | u8(data, at + 1);
    }

    public static long u32(byte[] data, int at) {
        return (long) u16(data, at) << 16 | u16(data, at + 2);
    }

    public static void putU16(byte[] data, int at, int value) {
        data[at] = (byte) (value >>> 8);
        data[at + 1] = (byte) value;
    }

    /** Up to eight bytes as the most significant ones of a long. */
    public static long leftAligned(byte[] data, int at, int count) {
        long value = 0;
        int taken = Math.min(count, 8);
        for (int i = 0; i < taken; i++) {
            value = value << 8 | (data[at + i] & 0xff);
        }
        return value << (64 - 8 * taken);
    }
}
