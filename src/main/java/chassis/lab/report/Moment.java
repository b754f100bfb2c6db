package chassis.lab.report;

import chassis.redundancy.EventKind;
import org.jspecify.annotations.Nullable;

/**
 * One line of the timeline.
 *
 * @param millis since the peers started; below zero while the chassis came up
 * @param source a node, a peer, or the lab
 * @param event null unless a node recorded it
 */
public record Moment(
        long millis,
        String source,
        @Nullable EventKind event,
        @Nullable String subject,
        String text) {
    /** The source of what the lab itself did. */
    public static final String LAB = "lab";
}
