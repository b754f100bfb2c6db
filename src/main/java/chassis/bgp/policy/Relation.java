package chassis.bgp.policy;

/** What the source of a route, or the peer that it goes to, is to this router. */
public enum Relation {
    /** This router itself, for the routes that it originates or redistributes. */
    LOCAL,
    EXTERNAL,
    INTERNAL,
    /** An internal peer for which this router reflects routes. */
    CLIENT;

    public boolean internal() {
        return this == INTERNAL || this == CLIENT;
    }
}
