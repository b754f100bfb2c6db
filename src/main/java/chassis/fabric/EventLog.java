package chassis.fabric;

import chassis.config.Text;
import chassis.fabric.status.Event;
import chassis.redundancy.EventKind;
import chassis.redundancy.Events;
import java.util.ArrayDeque;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's recent events. Each also goes to the log. */
public final class EventLog implements Events {
    /** Enough for a takeover with the most peers that a chassis may have. */
    private static final int KEPT = 20_000;

    private final String node;
    private final ArrayDeque<Event> events = new ArrayDeque<>();
    private long number;

    EventLog(String node) {
        this.node = node;
    }

    /** Each kind has a logger of its own, by which a log labels and filters its lines. */
    public static String loggerName(EventKind kind) {
        return "chassis.events." + Text.keyword(kind);
    }

    @Override
    public void record(EventKind kind, String subject, String text) {
        synchronized (this) {
            events.add(new Event(System.currentTimeMillis(), node, ++number, kind, subject, text));
            if (events.size() > KEPT) {
                events.remove();
            }
        }
        Logger log = LoggerFactory.getLogger(loggerName(kind));
        if (kind == EventKind.STORAGE_PROBLEM || kind == EventKind.CERTIFICATE_REFUSED) {
            log.warn("{}", text);
        } else {
            log.info("{}", text);
        }
    }

    synchronized List<Event> after(long seen) {
        return events.stream().filter(event -> event.number() > seen).toList();
    }

    synchronized Answer recent() {
        return new Answer.RecentEvents(after(number - ChassisView.MAX_ROWS));
    }
}
