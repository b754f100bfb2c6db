package chassis.net;

import java.util.ArrayList;
import java.util.List;

/** A run of prefixes as BGP packs them (RFC 4271, 4.3), read in place. */
public final class PackedPrefixes {
    /** Takes one prefix, with its host bits cleared. */
    @FunctionalInterface
    public interface Visitor {
        void visit(long high, long low, int length);
    }

    /** Steps through the prefixes, for loops in which a call through an interface would cost too much. */
    public final class Cursor {
        private int at = from;
        private long high;
        private long low;
        private int length;

        private Cursor() {}

        /** Moves to the next prefix, and returns whether there is one. */
        public boolean next() {
            if (at >= to) {
                return false;
            }
            length = Bytes.u8(data, at);
            int size = (length + 7) >> 3;
            high = Bytes.leftAligned(data, at + 1, size) & Prefix.highMask(length);
            low = size <= Long.BYTES ? 0 : Bytes.leftAligned(data, at + 9, size - 8) & Prefix.lowMask(length);
            at += 1 + size;
            return true;
        }

        public long high() {
            return high;
        }

        public long low() {
            return low;
        }

        public int length() {
            return length;
        }
    }

    private final Family family;
    private final byte[] data;
    private final int from;
    private final int to;

    public PackedPrefixes(Family family, byte[] data, int from, int to) {
        this.family = family;
        this.data = data;
        this.from = from;
        this.to = to;
    }

    public Family family() {
        return family;
    }

    /** Whether every length suits the family and the last prefix is whole. The other methods assume so. */
    public boolean wellFormed() {
        int at = from;
        while (at < to) {
            int length = Bytes.u8(data, at);
            if (length > family.bits()) {
                return false;
            }
            at += 1 + (length + 7) / 8;
        }
        return at == to;
    }

    public int count() {
        int count = 0;
        for (int at = from; at < to; at += 1 + ((Bytes.u8(data, at) + 7) >> 3)) {
            count++;
        }
        return count;
    }

    public Cursor cursor() {
        return new Cursor();
    }

    public void forEach(Visitor visitor) {
        for (Cursor cursor = cursor(); cursor.next(); ) {
            visitor.visit(cursor.high, cursor.low, cursor.length);
        }
    }

    public List<Prefix> toList() {
        List<Prefix> prefixes = new ArrayList<>();
        forEach((high, low, length) -> prefixes.add(new Prefix(new IpAddress(family, high, low), length)));
        return prefixes;
    }
}
