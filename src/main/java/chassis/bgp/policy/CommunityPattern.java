package chassis.bgp.policy;

import chassis.bgp.wire.AttributeType;
import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.IpAddress;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One community, or many: each of its three fields is a range. A standard community has no first field. An extended
 * one has its subtype, its administrator and its number, or else its raw type and the rest of its bytes.
 */
public record CommunityPattern(Kind kind, Range first, Range second, Range third) {
    /** The attributes of RFC 1997, RFC 4360 and RFC 8092. */
    public enum Kind {
        STANDARD(AttributeType.COMMUNITIES, 4),
        EXTENDED(AttributeType.EXTENDED_COMMUNITIES, 8),
        LARGE(AttributeType.LARGE_COMMUNITIES, 12);

        private final AttributeType attribute;
        private final int size;

        Kind(AttributeType attribute, int size) {
            this.attribute = attribute;
            this.size = size;
        }

        AttributeType attribute() {
            return attribute;
        }

        int size() {
            return size;
        }
    }

    private static final long U16 = 0xffff;
    private static final long U32 = 0xffff_ffffL;

    /** Added to an administrator that is an IPv4 address, to set it apart from the AS numbers. */
    private static final long ADDRESS = 1L << 32;

    /** Added to the two type bytes of an extended community that was given in hexadecimal. */
    private static final long RAW = 1L << 16;

    private static final int TWO_BYTE_AS_TYPE = 0;
    private static final int ADDRESS_TYPE = 1;
    private static final int FOUR_BYTE_AS_TYPE = 2;
    private static final Map<String, Integer> SUBTYPES = Map.of("rt", 2, "target", 2, "soo", 3, "ro", 3, "origin", 3);
    private static final Map<String, String> WELL_KNOWN = Map.of(
            "graceful-shutdown", "65535:0",
            "blackhole", "65535:666",
            "no-export", "65535:65281",
            "no-advertise", "65535:65282",
            "no-export-subconfed", "65535:65283",
            "no-peer", "65535:65284");
    private static final String EXAMPLES = "write one like \"65000:100\", \"65000:1:2\", \"rt:65000:100\" or no-export";

    /** Throws an {@link IllegalArgumentException} that shows the right spelling. */
    public static CommunityPattern parse(String text) {
        String word = text.toLowerCase(Locale.ROOT).replace('_', '-');
        if (word.matches("0x[0-9a-f]{16}")) {
            long bits = Long.parseUnsignedLong(word.substring(2), 16);
            return new CommunityPattern(
                    Kind.EXTENDED, Range.of(RAW + (bits >>> 48)), Range.of(bits >>> 16 & U32), Range.of(bits & U16));
        }
        List<String> fields = List.of(WELL_KNOWN.getOrDefault(word, word).split(":", -1));
        if (fields.size() == 2 && !SUBTYPES.containsKey(fields.get(0))) {
            Range asn = field(fields.get(0), U32);
            if (asn.last() > U16 && !fields.get(0).equals("*")) {
                throw new IllegalArgumentException("a standard community has no room for a 4-byte AS number;"
                        + " write a large one, like \"" + fields.get(0) + ":0:1\"");
            }
            return new CommunityPattern(Kind.STANDARD, Range.of(0), asn, field(fields.get(1), U16));
        }
        if (fields.size() != 3) {
            throw new IllegalArgumentException("this is not a community; " + EXAMPLES);
        }
        Integer subtype = SUBTYPES.get(fields.get(0));
        if (subtype == null) {
            return new CommunityPattern(
                    Kind.LARGE, field(fields.get(0), U32), field(fields.get(1), U32), field(fields.get(2), U32));
        }
        Range administrator = administrator(fields.get(1));
        Range number = field(fields.get(2), administrator.first() > U16 ? U16 : U32);
        return new CommunityPattern(Kind.EXTENDED, Range.of(subtype), administrator, number);
    }

    /** Every community of a kind. */
    public static CommunityPattern any(Kind kind) {
        Range all = new Range(0, ADDRESS + U32);
        return new CommunityPattern(kind, kind == Kind.EXTENDED ? new Range(RAW, RAW + U16) : all, all, all);
    }

    /** Whether it is one community, which can be added to a route. */
    public boolean single() {
        return first.single() && second.single() && third.single();
    }

    /** @param communities the value of this kind's attribute */
    boolean matchesAny(byte[] communities) {
        for (int at = 0; at < communities.length; at += kind.size) {
            if (matches(communities, at)) {
                return true;
            }
        }
        return false;
    }

    boolean matches(byte[] data, int at) {
        return switch (kind) {
            case STANDARD -> has(0, Bytes.u16(data, at), Bytes.u16(data, at + 2));
            case LARGE -> has(Bytes.u32(data, at), Bytes.u32(data, at + 4), Bytes.u32(data, at + 8));
            case EXTENDED -> matchesExtended(data, at);
        };
    }

    void write(ByteWriter out) {
        switch (kind) {
            case STANDARD -> out.u16((int) second.first()).u16((int) third.first());
            case LARGE -> out.u32(first.first()).u32(second.first()).u32(third.first());
            case EXTENDED -> writeExtended(out, (int) first.first(), second.first(), third.first());
        }
    }

    private boolean matchesExtended(byte[] data, int at) {
        if (first.first() >= RAW) {
            return has(RAW + Bytes.u16(data, at), Bytes.u32(data, at + 2), Bytes.u16(data, at + 6));
        }
        int subtype = Bytes.u8(data, at + 1);
        return switch (Bytes.u8(data, at)) {
            case TWO_BYTE_AS_TYPE -> has(subtype, Bytes.u16(data, at + 2), Bytes.u32(data, at + 4));
            case ADDRESS_TYPE -> has(subtype, ADDRESS + Bytes.u32(data, at + 2), Bytes.u16(data, at + 6));
            case FOUR_BYTE_AS_TYPE -> has(subtype, Bytes.u32(data, at + 2), Bytes.u16(data, at + 6));
            default -> false;
        };
    }

    /** An AS number that fits in two bytes takes the 2-byte form (RFC 5668, 3). */
    private static void writeExtended(ByteWriter out, int type, long administrator, long number) {
        if (type >= RAW) {
            out.u16(type).u32(administrator).u16((int) number);
        } else if (administrator <= U16) {
            out.u8(TWO_BYTE_AS_TYPE).u8(type).u16((int) administrator).u32(number);
        } else {
            out.u8(administrator >= ADDRESS ? ADDRESS_TYPE : FOUR_BYTE_AS_TYPE).u8(type);
            out.u32(administrator).u16((int) number);
        }
    }

    private boolean has(long a, long b, long c) {
        return first.contains(a) && second.contains(b) && third.contains(c);
    }

    private static Range administrator(String text) {
        if (text.matches("[0-9]+(\\.[0-9]+){3}")) {
            return Range.of(
                    ADDRESS + Integer.toUnsignedLong(IpAddress.parse(text).ipv4Bits()));
        }
        return text.equals("*") ? new Range(0, ADDRESS + U32) : field(text, U32);
    }

    private static Range field(String text, long max) {
        if (text.equals("*")) {
            return new Range(0, max);
        }
        int dash = text.indexOf('-');
        long from = AsNumber.parse(dash < 0 ? text : text.substring(0, dash));
        long to = dash < 0 ? from : AsNumber.parse(text.substring(dash + 1));
        if (from < 0 || to < from || to > max) {
            throw new IllegalArgumentException("a field of this community must be a number up to " + max
                    + ", a range like 100-199, or *; " + EXAMPLES);
        }
        return new Range(from, to);
    }
}
