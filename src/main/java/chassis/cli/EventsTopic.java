package chassis.cli;

import chassis.api.ApiClient;
import chassis.fabric.status.Event;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/** {@code show events}. */
final class EventsTopic implements Topic {
    @Override
    public String name() {
        return "events";
    }

    @Override
    public List<Usage> usage() {
        return List.of(new Usage("", "the latest events of all nodes"));
    }

    @Override
    public void show(Showing showing) {
        showing.takesAtMost(0);
        List<Event> events = showing.remote().ask(ApiClient::events);
        showing.print(events.subList(Math.max(0, events.size() - showing.limit()), events.size()), EventsTopic::events);
    }

    private static String events(List<Event> events) {
        DateTimeFormatter clock =
                DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneId.systemDefault());
        Table table = new Table("Time", "Node", "Event", "Subject", "Detail");
        events.forEach(event -> table.row(
                clock.format(Instant.ofEpochMilli(event.timeMillis())),
                event.node(),
                event.kind(),
                event.subject(),
                event.text()));
        return table.toString();
    }
}
