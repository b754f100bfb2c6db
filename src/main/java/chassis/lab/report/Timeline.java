package chassis.lab.report;

import chassis.redundancy.EventKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The moments of a run that a reader wants. */
public final class Timeline {
    private static final Set<EventKind> ROUTINE = EnumSet.of(
            EventKind.NODE_REACHABLE,
            EventKind.MEMBERSHIP,
            EventKind.FAULT,
            EventKind.SESSION_STATE,
            EventKind.CONNECT_FAILED,
            EventKind.CHECKPOINT_WRITTEN);

    /** Events of one kind that come this close after one that is shown are counted on its line. */
    private static final long BURST_MILLIS = 300;

    private Timeline() {}

    public static boolean notable(Moment moment) {
        return moment.millis() >= 0 && !ROUTINE.contains(moment.event());
    }

    /** The notable moments, with one for each burst. */
    public static List<Moment> digest(List<Moment> moments) {
        List<List<Moment>> bursts = new ArrayList<>();
        Map<EventKind, List<Moment>> open = new EnumMap<>(EventKind.class);
        for (Moment moment : moments) {
            EventKind kind = moment.event();
            if (!notable(moment)) {
                continue;
            }
            List<Moment> burst = open.get(kind);
            if (burst == null || moment.millis() - burst.get(0).millis() > BURST_MILLIS) {
                burst = new ArrayList<>();
                bursts.add(burst);
            }
            burst.add(moment);
            if (kind == null) {
                open.clear();
            } else {
                open.put(kind, burst);
            }
        }
        return bursts.stream()
                .map(Timeline::shown)
                .sorted(Comparator.comparingLong(Moment::millis))
                .toList();
    }

    static List<String> lines(List<Moment> moments) {
        List<Moment> digest = digest(moments);
        int width = digest.stream()
                .mapToInt(moment -> moment.source().length())
                .max()
                .orElse(0);
        return digest.stream().map(moment -> line(moment, width)).toList();
    }

    /** A ring is rebuilt a member at a time, so its last form is the one of interest. */
    private static Moment shown(List<Moment> burst) {
        Moment moment = burst.get(burst.get(0).event() == EventKind.RING_CHANGED ? burst.size() - 1 : 0);
        String alike = burst.size() == 1 ? "" : " (+" + (burst.size() - 1) + " alike)";
        return new Moment(moment.millis(), moment.source(), moment.event(), moment.subject(), moment.text() + alike);
    }

    private static String line(Moment moment, int width) {
        String source = moment.source() + " ".repeat(width - moment.source().length());
        return String.format(Locale.ROOT, "%8.3f  %s  %s", moment.millis() / 1000.0, source, moment.text());
    }
}
