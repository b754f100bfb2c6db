package chassis.lab.run;

import chassis.fabric.status.Event;
import chassis.lab.report.Moment;
import chassis.lab.report.Recording;
import chassis.lab.scenario.EventPattern;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What has happened so far: the nodes' events, and what the lab did and its peers saw. Any thread may write. */
final class Journal {
    private record Note(long timeMillis, String source, String text) {}

    private final Queue<Event> events = new ConcurrentLinkedQueue<>();
    private final Queue<Note> notes = new ConcurrentLinkedQueue<>();
    private final Queue<Recording.Action> actions = new ConcurrentLinkedQueue<>();
    private final Map<String, Long> namedMillis = new ConcurrentHashMap<>();
    private final Consumer<String> progress;
    private volatile long startMillis = System.currentTimeMillis();
    private volatile long earliestActionMillis = Long.MAX_VALUE;
    private volatile long latestActionMillis;

    Journal(Consumer<String> progress) {
        this.progress = progress;
    }

    /** The peers start, and the timeline's clock with them. */
    void start() {
        startMillis = System.currentTimeMillis();
        latestActionMillis = startMillis;
        name(EventPattern.START);
    }

    Duration sinceStart() {
        return Duration.ofMillis(System.currentTimeMillis() - startMillis);
    }

    void name(String step) {
        namedMillis.put(step, System.currentTimeMillis());
    }

    void event(Event event) {
        events.add(event);
    }

    void note(String source, String text) {
        notes.add(new Note(System.currentTimeMillis(), source, text));
    }

    void milestone(String text) {
        note(Moment.LAB, text);
        progress.accept(text);
    }

    /** Call this just before the action, so that all its effects come later. */
    void action(String text) {
        latestActionMillis = System.currentTimeMillis();
        earliestActionMillis = Math.min(earliestActionMillis, latestActionMillis);
        actions.add(new Recording.Action(latestActionMillis - startMillis, text));
        milestone(text);
    }

    List<Recording.Action> actions() {
        return List.copyOf(actions);
    }

    /** Each node's are in its own order. */
    List<Event> events() {
        return List.copyOf(events);
    }

    /** A pattern that names no step looks back to the latest action. */
    List<Event> recent(EventPattern pattern) {
        return matching(pattern, latestActionMillis);
    }

    /** A pattern that names no step looks back to the earliest action, or with none to the start. */
    List<Event> overall(EventPattern pattern) {
        return matching(pattern, Math.min(earliestActionMillis, latestActionMillis));
    }

    List<Moment> timeline() {
        return Stream.concat(
                        notes.stream()
                                .map(note ->
                                        new Moment(note.timeMillis - startMillis, note.source, null, null, note.text)),
                        events.stream().map(this::moment))
                .sorted(Comparator.comparingLong(Moment::millis))
                .toList();
    }

    private Moment moment(Event event) {
        return new Moment(event.timeMillis() - startMillis, event.node(), event.kind(), event.subject(), event.text());
    }

    private List<Event> matching(EventPattern pattern, long otherwiseMillis) {
        long fromMillis =
                pattern.since() == null ? otherwiseMillis : namedMillis.getOrDefault(pattern.since(), Long.MAX_VALUE);
        return events.stream()
                .filter(event -> event.timeMillis() >= fromMillis && pattern.matches(event))
                .toList();
    }
}
