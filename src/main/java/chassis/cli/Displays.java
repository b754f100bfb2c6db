package chassis.cli;

import chassis.bgp.policy.Relation;
import chassis.config.Text;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The phrases that the topics of {@code show} share. */
final class Displays {
    private Displays() {}

    static String count(int shown, int total, String one, String many) {
        String all = total + " " + (total == 1 ? one : many);
        return shown < total ? all + ", of which the lowest " + shown + " follow (see --limit)" : all;
    }

    static String uptime(Duration time) {
        String clock = String.format(
                Locale.ROOT, "%02d:%02d:%02d", time.toHoursPart(), time.toMinutesPart(), time.toSecondsPart());
        return time.toDays() == 0 ? clock : time.toDays() + "d " + clock;
    }

    /** Counts by reason, without those that are zero. */
    static String drops(Map<String, Long> dropped) {
        String drops = dropped.entrySet().stream()
                .filter(reason -> reason.getValue() > 0)
                .map(reason -> reason.getValue() + " " + reason.getKey())
                .collect(Collectors.joining(", "));
        return drops.isEmpty() ? "none" : drops;
    }

    static String line(String text) {
        return Text.printable(text) + "\n";
    }

    static String relation(Relation relation) {
        return switch (relation) {
            case LOCAL -> "originated here";
            case EXTERNAL -> "eBGP";
            case INTERNAL -> "iBGP";
            case CLIENT -> "iBGP, route reflector client";
        };
    }
}
