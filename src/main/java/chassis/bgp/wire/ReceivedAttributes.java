package chassis.bgp.wire;

import chassis.bgp.wire.AttributeType.Flags;
import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.IpAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The attribute field of an UPDATE or of a table dump, checked as RFC 7606 says and widened to 4-byte AS numbers. */
public final class ReceivedAttributes {
    private static final int LARGE_BYTES = 12;

    private final AttributeList list = new AttributeList();
    private final Dialect dialect;
    private @Nullable String problem;
    private boolean unusable;

    private ReceivedAttributes(Dialect dialect) {
        this.dialect = dialect;
    }

    public static ReceivedAttributes decode(byte[] data, int from, int to, Dialect dialect) throws BgpException {
        ReceivedAttributes received = new ReceivedAttributes(dialect);
        long[] seen = new long[256 / Long.SIZE];
        for (int at = from; at < to; at = AttributeList.valueEnd(data, at)) {
            if (AttributeList.valueStart(data, at) > to || AttributeList.valueEnd(data, at) > to) {
                received.spoil("an attribute runs past the end of the field");
                break;
            }
            int code = Bytes.u8(data, at + 1);
            AttributeType type = AttributeType.of(code);
            if ((seen[code >> 6] & 1L << code) == 0) {
                seen[code >> 6] |= 1L << code;
                received.read(type, data, at);
            } else if (type != null && type.outcome() == AttributeType.Outcome.RESET) {
                throw new BgpException(ErrorCode.MALFORMED_ATTRIBUTE_LIST, type + " appears twice");
            }
        }
        if (!dialect.fourByteAs()) {
            TwoByteAs.widen(received.list);
        }
        return received;
    }

    /** Takes out an attribute that is not part of the canonical form: NEXT_HOP, MP_REACH_NLRI or MP_UNREACH_NLRI. */
    public byte @Nullable [] take(AttributeType type) {
        return list.remove(type);
    }

    /** The attributes that remain, for routes with this next hop; null if the routes must count as withdrawn. */
    public @Nullable PathAttributes build(@Nullable IpAddress nextHop) {
        if (unusable) {
            return null;
        }
        if (nextHop == null || !list.has(AttributeType.ORIGIN) || !list.has(AttributeType.AS_PATH)) {
            spoil("ORIGIN, AS_PATH or NEXT_HOP is missing");
            return null;
        }
        if (!nextHop.unicast()) {
            spoil("the next hop " + nextHop + " is no host's address");
            return null;
        }
        PathAttributes built = list.build(nextHop);
        if (built.size() > PathAttributes.MAX_BYTES) {
            spoil("the attributes have more than " + PathAttributes.MAX_BYTES + " bytes");
            return null;
        }
        return built;
    }

    boolean unusable() {
        return unusable;
    }

    /** What was wrong, and what it cost. */
    public @Nullable String problem() {
        return problem;
    }

    private void read(@Nullable AttributeType type, byte[] data, int at) throws BgpException {
        int flags = data[at] & (Flags.OPTIONAL_TRANSITIVE | Flags.PARTIAL);
        int code = Bytes.u8(data, at + 1);
        int end = AttributeList.valueEnd(data, at);
        int start = AttributeList.valueStart(data, at);
        if (type == null) {
            if ((flags & Flags.OPTIONAL) == 0) {
                throw new BgpException(
                        ErrorCode.UNRECOGNIZED_WELL_KNOWN_ATTRIBUTE, "type " + code, Arrays.copyOfRange(data, at, end));
            }
            // Type 0 is reserved, and would sort ahead of ORIGIN.
            if ((flags & Flags.TRANSITIVE) != 0 && code != 0) {
                list.put(flags, code, data, start, end);
            }
        } else if (!ignores(type)) {
            boolean flagsAgree = (flags & Flags.OPTIONAL_TRANSITIVE) == type.flags();
            if (!flagsAgree || !keep(type, flags, data, start, end)) {
                malformed(type, flagsAgree, Arrays.copyOfRange(data, at, end));
            }
        }
    }

    /** Returns whether the value is sound. */
    private boolean keep(AttributeType type, int flags, byte[] data, int from, int to) {
        byte[] cleaned =
                type == AttributeType.AS4_PATH ? AsPath.withoutConfederation(Arrays.copyOfRange(data, from, to)) : null;
        int width = dialect.fourByteAs() ? 4 : 2;
        if (!(cleaned == null ? type.sound(data, from, to, width) : type.sound(cleaned, 0, cleaned.length, width))) {
            return false;
        }
        cleaned = type == AttributeType.LARGE_COMMUNITIES ? distinct(Arrays.copyOfRange(data, from, to)) : cleaned;
        int kept = type.flags() == Flags.OPTIONAL_TRANSITIVE ? flags : type.flags();
        if (cleaned == null) {
            list.put(kept, type.code(), data, from, to);
        } else {
            list.put(kept, type.code(), cleaned);
        }
        return true;
    }

    /** RFC 8092, 3. Most speakers sort their large communities, which shows that none is repeated. */
    private static byte[] distinct(byte[] communities) {
        int at = LARGE_BYTES;
        while (at < communities.length
                && Arrays.compareUnsigned(communities, at - LARGE_BYTES, at, communities, at, at + LARGE_BYTES) < 0) {
            at += LARGE_BYTES;
        }
        if (at == communities.length) {
            return communities;
        }
        Set<ByteBuffer> seen = new HashSet<>();
        ByteWriter kept = new ByteWriter(communities.length);
        for (at = 0; at < communities.length; at += LARGE_BYTES) {
            if (seen.add(ByteBuffer.wrap(communities, at, LARGE_BYTES))) {
                kept.bytes(communities, at, at + LARGE_BYTES);
            }
        }
        return kept.toArray();
    }

    private boolean ignores(AttributeType type) {

        return (dialect.external() && type.internal()) || (dialect.fourByteAs() && type.transitional());
    }

    private void malformed(AttributeType type, boolean flagsAgree, byte[] attribute) throws BgpException {
        if (type.outcome() == AttributeType.Outcome.RESET) {
            throw new BgpException(ErrorCode.OPTIONAL_ATTRIBUTE_ERROR, type + " is malformed", attribute);
        }
        // RFC 7606, 3 (c): wrong flags cost the routes even where a wrong length would not.
        if (type.outcome() == AttributeType.Outcome.WITHDRAW || (!flagsAgree && !type.transitional())) {
            spoil(type + " is malformed");
        } else if (problem == null) {
            problem = type + " is malformed and was discarded";
        }
    }

    private void spoil(String reason) {
        unusable = true;
        problem = reason + ", so the routes count as withdrawn";
    }
}
