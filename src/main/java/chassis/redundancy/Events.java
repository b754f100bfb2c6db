package chassis.redundancy;

/** Where state machines record their transitions. */
@FunctionalInterface
public interface Events {
    /**
     * Records one transition.
     *
     * @param subject the node or peer that it is about
     * @param text what happened and why, as a sentence that stands alone
     */
    void record(EventKind kind, String subject, String text);

    /** For an event's text: "1 entry", or "2 entries". */
    static String count(long number, String one, String several) {
        return number + " " + (number == 1 ? one : several);
    }
}
