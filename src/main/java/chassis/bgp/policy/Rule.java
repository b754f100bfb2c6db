package chassis.bgp.policy;

/** One step of a policy: a route that meets the condition is edited, and then the action is taken. */
public record Rule(Condition condition, Edits edits, Action action) {
    /** What follows a match. */
    public enum Action {
        ACCEPT,
        REJECT,
        /** The next rule sees the edited route. */
        CONTINUE
    }
}
