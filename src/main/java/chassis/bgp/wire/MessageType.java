package chassis.bgp.wire;

import org.jspecify.annotations.Nullable;

/** The kinds of message, with the lengths that each may have (RFC 4271, 6.1, and RFC 8654, 4). */
public enum MessageType {
    OPEN(1, 29, Header.MAX_MESSAGE_BYTES),
    UPDATE(2, 23, Header.MAX_EXTENDED_BYTES),
    NOTIFICATION(3, 21, Header.MAX_EXTENDED_BYTES),
    KEEPALIVE(4, Header.BYTES, Header.BYTES),
    ROUTE_REFRESH(5, 23, Header.MAX_EXTENDED_BYTES),
    /** Unassigned by IANA. It is a bad type on any session that has not agreed on graceful failover. */
    CHECKSUM(239, 24, Header.MAX_MESSAGE_BYTES);

    private static final MessageType[] ALL = values();

    private final int code;
    private final int minBytes;
    private final int maxBytes;

    MessageType(int code, int minBytes, int maxBytes) {
        this.code = code;
        this.minBytes = minBytes;
        this.maxBytes = maxBytes;
    }

    static @Nullable MessageType of(int code) {
        for (MessageType type : ALL) {
            if (type.code == code) {
                return type;
            }
        }
        return null;
    }

    int code() {
        return code;
    }

    boolean allows(int length) {
        return length >= minBytes && length <= maxBytes;
    }
}
