package chassis.bgp.wire;

import chassis.net.Bytes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One row for each known path attribute: its code, its flags, what a sound value is, and what a bad one costs. */
public enum AttributeType {
    ORIGIN(
            1,
            Flags.WELL_KNOWN,
            Outcome.WITHDRAW,
            (data, from, to, width) -> to - from == 1 && Bytes.u8(data, from) <= 2),
    AS_PATH(2, Flags.WELL_KNOWN, Outcome.WITHDRAW, AsPath::wellFormed),
    NEXT_HOP(3, Flags.WELL_KNOWN, Outcome.WITHDRAW, exactly(4)),
    MULTI_EXIT_DISC(4, Flags.OPTIONAL, Outcome.WITHDRAW, exactly(4)),
    LOCAL_PREF(5, Flags.WELL_KNOWN, Outcome.WITHDRAW, exactly(4)),
    ATOMIC_AGGREGATE(6, Flags.WELL_KNOWN, Outcome.DISCARD, exactly(0)),
    AGGREGATOR(7, Flags.OPTIONAL_TRANSITIVE, Outcome.DISCARD, AttributeType::aggregator),
    COMMUNITIES(8, Flags.OPTIONAL_TRANSITIVE, Outcome.WITHDRAW, multipleOf(4)),
    ORIGINATOR_ID(9, Flags.OPTIONAL, Outcome.WITHDRAW, exactly(4)),
    CLUSTER_LIST(10, Flags.OPTIONAL, Outcome.WITHDRAW, multipleOf(4)),
    MP_REACH_NLRI(14, Flags.OPTIONAL, Outcome.RESET, atLeast(5)),
    MP_UNREACH_NLRI(15, Flags.OPTIONAL, Outcome.RESET, atLeast(3)),
    EXTENDED_COMMUNITIES(16, Flags.OPTIONAL_TRANSITIVE, Outcome.WITHDRAW, multipleOf(8)),
    AS4_PATH(
            17,
            Flags.OPTIONAL_TRANSITIVE,
            Outcome.DISCARD,
            (data, from, to, width) -> AsPath.wellFormed(data, from, to, 4)),
    AS4_AGGREGATOR(
            18, Flags.OPTIONAL_TRANSITIVE, Outcome.DISCARD, (data, from, to, width) -> aggregator(data, from, to, 4)),
    IPV6_EXTENDED_COMMUNITIES(25, Flags.OPTIONAL_TRANSITIVE, Outcome.WITHDRAW, multipleOf(20)),
    LARGE_COMMUNITIES(32, Flags.OPTIONAL_TRANSITIVE, Outcome.WITHDRAW, multipleOf(12)),
    ATTR_SET(
            128,
            Flags.OPTIONAL_TRANSITIVE,
            Outcome.WITHDRAW,
            (data, from, to, width) -> attributeSet(Arrays.copyOfRange(data, from, to)));

    /** The approaches of RFC 7606, 2. */
    enum Outcome {
        DISCARD,
        WITHDRAW,
        RESET
    }

    /** The bits of an attribute's flags (RFC 4271, 4.3). */
    static final class Flags {
        static final int OPTIONAL = 0x80;
        static final int TRANSITIVE = 0x40;
        static final int PARTIAL = 0x20;
        static final int EXTENDED_LENGTH = 0x10;
        static final int WELL_KNOWN = TRANSITIVE;
        static final int OPTIONAL_TRANSITIVE = OPTIONAL | TRANSITIVE;

        private Flags() {}
    }

    @FunctionalInterface
    private interface Check {
        boolean sound(byte[] data, int from, int to, int asWidth);
    }

    private static final @Nullable AttributeType[] BY_CODE = new AttributeType[256];

    static {
        for (AttributeType type : values()) {
            BY_CODE[type.code] = type;
        }
    }

    private final int code;
    private final int flags;
    private final Outcome outcome;

    @SuppressWarnings("ImmutableEnumChecker") // The checks have no state.
    private final Check check;

    AttributeType(int code, int flags, Outcome outcome, Check check) {
        this.code = code;
        this.flags = flags;
        this.outcome = outcome;
        this.check = check;
    }

    static @Nullable AttributeType of(int code) {
        return BY_CODE[code];
    }

    int code() {
        return code;
    }

    int flags() {
        return flags;
    }

    Outcome outcome() {
        return outcome;
    }

    /** Whether it is discarded when it comes from another AS (RFC 7606, 7.5, 7.9 and 7.10). */
    boolean internal() {
        return this == LOCAL_PREF || this == ORIGINATOR_ID || this == CLUSTER_LIST;
    }

    /** Whether it carries 4-byte AS numbers past a speaker that has none (RFC 6793). */
    boolean transitional() {
        return this == AS4_PATH || this == AS4_AGGREGATOR;
    }

    boolean sound(byte[] data, int from, int to, int asWidth) {
        return check.sound(data, from, to, asWidth);
    }

    private static Check exactly(int length) {
        return (data, from, to, width) -> to - from == length;
    }

    private static Check atLeast(int length) {
        return (data, from, to, width) -> to - from >= length;
    }

    private static Check multipleOf(int length) {
        return (data, from, to, width) -> to > from && (to - from) % length == 0;
    }

    /** RFC 6368, 5: an AS number, then whole attributes that carry no routes. */
    private static boolean attributeSet(byte[] value) {
        int at = 4;
        while (at < value.length && AttributeList.valueStart(value, at) <= value.length) {
            AttributeType inner = of(Bytes.u8(value, at + 1));
            if (inner != null && inner.outcome == Outcome.RESET) {
                return false;
            }
            at = AttributeList.valueEnd(value, at);
        }
        return at == value.length;
    }

    private static boolean aggregator(byte[] data, int from, int to, int width) {
        return to - from == width + 4 && Bytes.leftAligned(data, from, width) != 0;
    }
}
