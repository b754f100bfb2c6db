package chassis.net;

import java.util.Arrays;

/** A growing array of big-endian fields. */
public final class ByteWriter {
    private byte[] data;
    private int size;

    public ByteWriter() {
        this(64);
    }

    public ByteWriter(int capacity) {
        data = new byte[capacity];
    }

    public ByteWriter u8(int value) {
        reserve(1);
        data[size++] = (byte) value;
        return this;
    }

    public ByteWriter u16(int value) {
        reserve(2);
        data[size] = (byte) (value >>> 8);
        data[size + 1] = (byte) value;
        size += 2;
        return this;
    }

    public ByteWriter u32(long value) {
        return u16((int) (value >>> 16)).u16((int) value);
    }

    public ByteWriter bytes(byte[] source) {
        return bytes(source, 0, source.length);
    }

    public ByteWriter bytes(byte[] source, int from, int to) {
        reserve(to - from);
        System.arraycopy(source, from, data, size, to - from);
        size += to - from;
        return this;
    }

    /** The leading {@code count} bytes of a left-aligned address. */
    public ByteWriter address(long high, long low, int count) {
        reserve(count);
        for (int i = 0; i < count; i++) {
            data[size++] = (byte) ((i < 8 ? high : low) >>> (56 - 8 * (i & 7)));
        }
        return this;
    }

    /** A prefix as BGP packs it: its length, then the bytes that the length covers. */
    public ByteWriter prefix(long high, long low, int length) {
        return u8(length).address(high, low, (length + 7) >> 3);
    }

    public int size() {
        return size;
    }

    public void clear() {
        size = 0;
    }

    public byte[] toArray() {
        return Arrays.copyOf(data, size);
    }

    /** Like {@link #toArray}, with no copy if the capacity was exact. The writer must not be used afterwards. */
    public byte[] finish() {
        return size == data.length ? data : toArray();
    }

    public ByteWriter bytes(ByteWriter source) {
        return bytes(source.data, 0, source.size);
    }

    /** Kept small, so that it is inlined. */
    private void reserve(int count) {
        if (size + count > data.length) {
            grow(count);
        }
    }

    private void grow(int count) {
        data = Arrays.copyOf(data, Math.max(size + count, 2 * data.length));
    }
}
