package chassis.fabric.status;

/** What clearing a peer does. */
public enum Clearing {
    /** Ends the session. Where both sides have RFC 8538, they keep each other's routes meanwhile. */
    RESET,
    /** Ends the session, and neither side keeps any route. */
    HARD,
    /** Asks the peer to send its routes again (RFC 2918). */
    SOFT_IN,
    /** Sends the peer its routes again. */
    SOFT_OUT
}
