package chassis.lab.report;

import chassis.fabric.status.Event;
import chassis.redundancy.EventKind;
import java.util.Comparator;
import java.util.List;

/** That a standby, which mirrored at one time, still did at another. Times are since 1970, as an event's are. */
public record Premise(String standby, long fromMillis, long atMillis) {
    /** It holds unless an engine recorded that it had suspended the standby, and had not taken it back. */
    public boolean held(List<Event> events) {
        return events.stream()
                .filter(event -> event.kind() == EventKind.STANDBY_SUSPENDED || event.kind() == EventKind.STANDBY_READY)
                .filter(event -> event.subject().equals(standby)
                        && fromMillis <= event.timeMillis()
                        && event.timeMillis() <= atMillis)
                .max(Comparator.comparingLong(Event::timeMillis))
                .map(latest -> latest.kind() == EventKind.STANDBY_READY)
                .orElse(true);
    }
}
