package chassis.rip;

/** What a RIP instance counts. Checkpoints and the API use these names. */
public enum Counter {
    PACKETS_RECEIVED,
    PACKETS_SENT,
    MALFORMED,
    WRONG_VERSION,
    UNAUTHENTICATED,
    REPLAYED,
    NOT_FROM_NEIGHBOUR,
    REQUESTS_UNANSWERED,
    BAD_ROUTES,
    ROUTES_REFUSED,
    ROUTES_EXPIRED
}
