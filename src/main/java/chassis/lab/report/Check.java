package chassis.lab.report;

import static java.util.Objects.requireNonNull;

import chassis.config.Text;
import chassis.fabric.status.Event;
import chassis.lab.scenario.BindingPattern;
import chassis.lab.scenario.Bound;
import chassis.lab.scenario.EventPattern;
import chassis.lab.scenario.Expectations;
import chassis.redundancy.EventKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One expectation, and what was found. */
public record Check(String expected, boolean met, String found) {
    private static final Pattern EPOCH = Pattern.compile("epoch (\\d+)");

    private record Grant(long epoch, String engine) {}

    static List<Check> all(Expectations expected, Outcome outcome) {
        List<Check> checks = new ArrayList<>();
        for (Bound bound : expected.bounds()) {
            long value = bound.measure(outcome.figures());
            checks.add(new Check(
                    bound.describe(), bound.admits(value), bound.figure().format(value)));
        }
        expected.resetReasons().forEach((peer, words) -> {
            List<String> resets =
                    requireNonNull(outcome.figures().peers().get(peer)).resets();
            checks.add(new Check(
                    "a reset at " + peer + " for " + Text.quoted(words),
                    resets.stream().anyMatch(reason -> reason.contains(words)),
                    resets.isEmpty() ? "no reset" : String.join("; ", new LinkedHashSet<>(resets))));
        });
        if (expected.active() != null) {
            String found = Objects.requireNonNullElse(outcome.active(), "none");
            checks.add(new Check(
                    expected.active() + " is active", expected.active().equals(outcome.active()), found));
        }
        for (BindingPattern pattern : expected.bindings()) {
            String found = pattern.found(outcome.bindings());
            checks.add(new Check(pattern.describe(), found.equals(pattern.wanted()), found));
        }
        expected.events().forEach(pattern -> checks.add(event(pattern, true, outcome)));
        expected.noEvents().forEach(pattern -> checks.add(event(pattern, false, outcome)));
        checks.add(property("the tables converge", expected.converged(), outcome.divergence()));
        checks.add(
                property("each card has one master at each epoch", expected.oneMaster(), twoMasters(outcome.events())));
        return checks;
    }

    private static Check event(EventPattern pattern, boolean wanted, Outcome outcome) {
        List<Event> found = outcome.search().apply(pattern);
        return new Check(
                (wanted ? "an event " : "no event ") + pattern.describe(),
                wanted != found.isEmpty(),
                found.isEmpty()
                        ? "none"
                        : found.get(0).node() + ": " + found.get(0).text());
    }

    private static Check property(String claim, boolean wanted, @Nullable String breach) {
        return new Check(
                wanted ? claim : "not: " + claim, wanted == (breach == null), breach == null ? "it is so" : breach);
    }

    /** A card's own record of its grants must never go back, nor give an epoch to a second engine. */
    static @Nullable String twoMasters(List<Event> events) {
        Map<String, Grant> latest = new HashMap<>();
        for (Event event : events) {
            if (event.kind() != EventKind.EPOCH_GRANTED) {
                continue;
            }
            Matcher epoch = EPOCH.matcher(event.text());
            if (!epoch.find()) {
                return event.node() + " recorded a grant that names no epoch";
            }
            Grant grant = new Grant(Long.parseLong(epoch.group(1)), event.subject());
            Grant before = latest.put(event.node(), grant);
            if (before != null && grant.epoch <= before.epoch && !grant.equals(before)) {
                return event.node() + " granted epoch " + grant.epoch + " to " + grant.engine + " after epoch "
                        + before.epoch + " to " + before.engine;
            }
        }
        return null;
    }
}
