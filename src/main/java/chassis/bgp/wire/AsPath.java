package chassis.bgp.wire;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import java.util.StringJoiner;

/** The value of an AS_PATH attribute. Unless a width is given, AS numbers have four bytes. */
public final class AsPath {
    /** Stands for a 4-byte AS number where two bytes must do (RFC 6793). */
    static final int AS_TRANS = 23456;

    private static final int SET = 1;
    private static final int SEQUENCE = 2;
    private static final int CONFED_SEQUENCE = 3;
    private static final int CONFED_SET = 4;
    private static final int MAX_SEGMENT = 255;

    private AsPath() {}

    public static byte[] sequence(long... asns) {
        byte[] path = {};
        for (int i = asns.length - 1; i >= 0; i--) {
            path = prepend(path, asns[i]);
        }
        return path;
    }

    /** RFC 4271, 5.1.2. */
    public static byte[] prepend(byte[] path, long asn) {
        ByteWriter out = new ByteWriter(path.length + 6).u8(SEQUENCE);
        if (path.length > 0 && path[0] == SEQUENCE && Bytes.u8(path, 1) < MAX_SEGMENT) {
            return out.u8(Bytes.u8(path, 1) + 1)
                    .u32(asn)
                    .bytes(path, 2, path.length)
                    .toArray();
        }
        return out.u8(1).u32(asn).bytes(path).toArray();
    }

    /** The length that best-path selection compares: a set counts as one. */
    public static int length(byte[] path) {
        return length(path, 0, path.length);
    }

    static int length(byte[] path, int from, int to) {
        int length = 0;
        for (int at = from; at < to; at = segmentEnd(path, at, 4)) {
            length += path[at] == SET ? 1 : Bytes.u8(path, at + 1);
        }
        return length;
    }

    public static boolean contains(byte[] path, long asn) {
        for (int at = 0; at < path.length; at = segmentEnd(path, at, 4)) {
            for (int member = at + 2; member < segmentEnd(path, at, 4); member += 4) {
                if (Bytes.u32(path, member) == asn) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The AS that the path begins with, or 0 if it is empty or begins with a set. */
    public static long neighbour(byte[] path) {
        return path.length > 0 && path[0] == SEQUENCE ? Bytes.u32(path, 2) : 0;
    }

    public static String format(byte[] path) {
        StringJoiner text = new StringJoiner(" ");
        for (int at = 0; at < path.length; at = segmentEnd(path, at, 4)) {
            StringJoiner segment = path[at] == SET ? new StringJoiner(" ", "{", "}") : new StringJoiner(" ");
            for (int member = at + 2; member < segmentEnd(path, at, 4); member += 4) {
                segment.add(Long.toString(Bytes.u32(path, member)));
            }
            text.add(segment.toString());
        }
        return text.toString();
    }

    /** RFC 7606, 7.2, and RFC 7607. A confederation's segments are malformed outside one (RFC 5065, 5). */
    static boolean wellFormed(byte[] path, int from, int to, int width) {
        int at = from;
        while (at + 2 <= to) {
            int end = segmentEnd(path, at, width);
            if ((path[at] != SET && path[at] != SEQUENCE) || path[at + 1] == 0 || end > to) {
                return false;
            }
            for (int member = at + 2; member < end; member += width) {
                if (asn(path, member, width) == 0) {
                    return false;
                }
            }
            at = end;
        }
        return at == to;
    }

    /** An AS4_PATH without the segments that a confederation has let out (RFC 6793, 6). What is malformed stays so. */
    static byte[] withoutConfederation(byte[] path) {
        ByteWriter out = new ByteWriter();
        int at = 0;
        for (; at + 2 <= path.length && segmentEnd(path, at, 4) <= path.length; at = segmentEnd(path, at, 4)) {
            if ((path[at] != CONFED_SEQUENCE && path[at] != CONFED_SET) || path[at + 1] == 0) {
                out.bytes(path, at, segmentEnd(path, at, 4));
            }
        }
        return out.bytes(path, at, path.length).toArray();
    }

    static int twoByte(long asn) {
        return asn > 0xffff ? AS_TRANS : (int) asn;
    }

    /** The path with AS numbers of the other width. */
    static byte[] convert(byte[] path, int fromWidth) {
        ByteWriter out = new ByteWriter(2 * path.length);
        for (int at = 0; at < path.length; at = segmentEnd(path, at, fromWidth)) {
            out.bytes(path, at, at + 2);
            for (int member = at + 2; member < segmentEnd(path, at, fromWidth); member += fromWidth) {
                if (fromWidth == 2) {
                    out.u32(Bytes.u16(path, member));
                } else {
                    out.u16(twoByte(Bytes.u32(path, member)));
                }
            }
        }
        return out.toArray();
    }

    /** The leading part of a widened AS_PATH, followed by the AS4_PATH (RFC 6793, 4.2.3). */
    static byte[] merge(byte[] path, byte[] as4Path) {
        int missing = length(path) - length(as4Path);
        if (missing < 0) {
            return path;
        }
        ByteWriter out = new ByteWriter();
        for (int at = 0; missing > 0; at = segmentEnd(path, at, 4)) {
            int members = Bytes.u8(path, at + 1);
            int taken = path[at] == SET ? members : Math.min(members, missing);
            out.u8(path[at]).u8(taken).bytes(path, at + 2, at + 2 + 4 * taken);
            missing -= path[at] == SET ? 1 : taken;
        }
        return out.bytes(as4Path).toArray();
    }

    private static long asn(byte[] path, int at, int width) {
        return width == 2 ? Bytes.u16(path, at) : Bytes.u32(path, at);
    }

    private static int segmentEnd(byte[] path, int at, int width) {
        return at + 2 + width * Bytes.u8(path, at + 1);
    }
}
