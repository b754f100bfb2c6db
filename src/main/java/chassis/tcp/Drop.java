package chassis.tcp;

/** Why a segment was dropped. */
public enum Drop {
    /** Truncated, a fragment, or with options that run past the header. */
    MALFORMED,
    BAD_CHECKSUM,
    /** The MD5 signature is wrong, missing, or there without a password. */
    BAD_SIGNATURE,
    LOW_TTL,
    NO_CONNECTION,
    OUTSIDE_WINDOW,
    /** All of its data had arrived before. */
    DUPLICATE,
    /** A SYN, a reset or an acknowledgement that fails the checks of RFC 5961. */
    CHALLENGED,
    /** A queue was at its limit. The peer sends it again. */
    NO_ROOM
}
