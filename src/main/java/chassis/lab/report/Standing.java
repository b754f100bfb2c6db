package chassis.lab.report;

/**
 * What a node or a peer's session is for a while.
 *
 * @param label says it in full, such as "standby, fed by re3"
 */
public record Standing(State state, String label) {
    /** The label's kind. */
    public enum State {
        ACTIVE,
        STANDBY,
        SYNCING,
        MIRRORED,
        LIFE_SUPPORT,
        UNREPLICATED,
        UP,
        UNHEARD,
        DOWN
    }

    public static final Standing UP = new Standing(State.UP, "up");
}
