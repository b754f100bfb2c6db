package chassis.lab.scenario;

import chassis.config.Section;
import chassis.config.Text;
import chassis.config.Value;
import chassis.fabric.status.Event;
import chassis.redundancy.EventKind;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Events of one kind. A part that is null matches any.
 *
 * @param text words that the event's text contains
 * @param since the step before which events do not count; null for the default of the place where the pattern stands
 */
public record EventPattern(
        EventKind kind,
        @Nullable String node,
        @Nullable String subject,
        @Nullable String text,
        @Nullable String since) {
    /** The name of the moment when the peers start. */
    public static final String START = "start";

    /** The name of the moment before the nodes start. */
    public static final String BOOT = "boot";

    /** Reads a kind alone, or a block. */
    static EventPattern read(Value value, Names names) {
        if (!value.isSection()) {
            return new EventPattern(kind(value), null, null, null, null);
        }
        Section block = value.section().allow("event", "node", "subject", "text", "since");
        return new EventPattern(
                kind(block.get("event")),
                block.find("node").map(names::node).orElse(null),
                block.find("subject").map(names::nodeOrPeer).orElse(null),
                block.find("text").map(Value::text).orElse(null),
                block.find("since").map(names::step).orElse(null));
    }

    /** Whatever its time. */
    public boolean matches(Event event) {
        return event.kind() == kind
                && (node == null || node.equals(event.node()))
                && (subject == null || subject.equals(event.subject()))
                && (text == null || event.text().contains(text));
    }

    public String describe() {
        return Text.keyword(kind)
                + (node == null ? "" : " on " + node)
                + (subject == null ? "" : " about " + subject)
                + (text == null ? "" : " saying " + Text.quoted(text))
                + (since == null ? "" : " since " + since);
    }

    private static EventKind kind(Value value) {
        return Arrays.stream(EventKind.values())
                .filter(kind -> kind.name().equals(value.text()))
                .findAny()
                .orElseGet(() -> value.keyword(EventKind.class));
    }
}
