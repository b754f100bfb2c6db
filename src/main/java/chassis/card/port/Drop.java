package chassis.card.port;

import chassis.net.packet.BadPacketException;

/** Why a packet went no further. */
enum Drop {
    TRUNCATED,
    BAD_HEADER,
    BAD_CHECKSUM,
    /** Its source or destination cannot be on this link, or cannot leave it. */
    MARTIAN,
    /** Multicast or broadcast that is not RIP. */
    MULTICAST,
    TTL_EXPIRED,
    NO_ROUTE,
    /** The next hop is on no port that could take the packet. */
    NO_NEIGHBOUR,
    TOO_BIG,
    /** The router does not reassemble what is sent to it. */
    FRAGMENT,
    /** For the router, which does not speak that protocol or listen on that UDP port. */
    NO_LISTENER,
    PUNT_RATE,
    PUNT_QUEUE,
    /** The way to another card was full, or that card did not confirm the packet. */
    BACKPLANE,
    LINK_DOWN,
    /** Lost as the port's {@code impair} block asks. */
    IMPAIRED,
    INTERNAL_ERROR;

    static Drop of(BadPacketException bad) {
        return switch (bad.defect()) {
            case TRUNCATED -> TRUNCATED;
            case BAD_HEADER -> BAD_HEADER;
            case BAD_CHECKSUM -> BAD_CHECKSUM;
        };
    }
}
