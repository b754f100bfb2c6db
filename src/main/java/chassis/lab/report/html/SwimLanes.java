package chassis.lab.report.html;

import chassis.config.Text;
import chassis.lab.report.Moment;
import chassis.lab.report.Standing;
import chassis.lab.report.Standing.State;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Draws lanes: a band for each standing, and below it a mark for each event. */
final class SwimLanes {
    private static final int BAND = 20;
    private static final int ROW = 33;
    private static final int GROUP_GAP = 8;
    private static final double LETTER_WIDTH = 6.2;
    private static final int NAME_LETTERS = 12;

    /** Events that would overlap share a mark. */
    private static final int MARK_WIDTH = 7;

    private static final int MAX_IN_TOOLTIP = 8;

    private SwimLanes() {}

    static void draw(Markup svg, List<Lane> lanes, TimeAxis axis) {
        long groups = lanes.stream().map(Lane::group).distinct().count();
        int bottom = TimeAxis.MARGIN + lanes.size() * ROW + (int) groups * GROUP_GAP;
        axis.open(svg, bottom, "What each node and peer was over time; the table of events has the same in words");
        int y = TimeAxis.MARGIN;
        for (int i = 0; i < lanes.size(); i++) {
            Lane lane = lanes.get(i);
            y += i == 0 || lane.group() != lanes.get(i - 1).group() ? GROUP_GAP : 0;
            String name = lane.name().length() > NAME_LETTERS
                    ? lane.name().substring(0, NAME_LETTERS - 1) + "…"
                    : lane.name();
            svg.add(
                    "<text class='name' x='%d' y='%d'>%s<title>%s</title></text>",
                    TimeAxis.LEFT - 10, y + 14, name, lane.name());
            bands(svg, lane, axis, y);
            marks(svg, lane, axis, y + BAND);
            y += ROW;
        }
        axis.close(svg, bottom);
    }

    static void legend(Markup html, List<Lane> lanes) {
        Set<State> states = EnumSet.noneOf(State.class);
        for (Lane lane : lanes) {
            states.add(lane.standing().at(0).state());
            lane.standing().changes().values().forEach(standing -> states.add(standing.state()));
        }
        html.add("<p class='legend'>");
        for (State state : states) {
            String meaning = switch (state) {
                case UNHEARD -> "out of touch";
                default -> Text.keyword(state).replace('-', ' ');
            };
            html.add("<span><i class='%s'></i>%s</span>", Text.keyword(state), meaning);
        }
        html.add("<span>▴ an event; point at it to read it</span></p>\n");
    }

    private static void bands(Markup svg, Lane lane, TimeAxis axis, int y) {
        long start = axis.fromMillis();
        while (start < axis.toMillis()) {
            Long change = lane.standing().changes().higherKey(start);
            long end = change == null ? axis.toMillis() : Math.min(change, axis.toMillis());
            Standing standing = lane.standing().at(start);
            double width = axis.x(end) - axis.x(start);
            svg.add("<g class='band %s'>", Text.keyword(standing.state()));
            svg.add(
                    "<title>%s: %s, from %.3f to %.3f s</title>",
                    lane.name(), standing.label(), start / 1e3, end / 1e3);
            svg.add("<rect x='%.1f' y='%d' width='%.1f' height='%d'/>", axis.x(start), y, width, BAND);
            for (String label : List.of(standing.label(), standing.label().split(",", 2)[0])) {
                if (label.length() * LETTER_WIDTH + 10 < width) {
                    svg.add("<text x='%.1f' y='%d'>%s</text>", axis.x(start) + 6, y + 14, label);
                    break;
                }
            }
            svg.add("</g>");
            start = end;
        }
    }

    private static void marks(Markup svg, Lane lane, TimeAxis axis, int y) {
        List<List<Moment>> marks = new ArrayList<>();
        double free = 0;
        for (Moment moment : lane.moments()) {
            if (axis.shows(moment.millis())) {
                if (axis.x(moment.millis()) >= free) {
                    marks.add(new ArrayList<>());
                    free = axis.x(moment.millis()) + MARK_WIDTH;
                }
                marks.get(marks.size() - 1).add(moment);
            }
        }
        for (List<Moment> mark : marks) {
            String lines = mark.stream()
                    .limit(MAX_IN_TOOLTIP)
                    .map(moment -> String.format(Locale.ROOT, "%.3f s  %s", moment.millis() / 1e3, moment.text()))
                    .collect(Collectors.joining("\n"));
            String more = mark.size() > MAX_IN_TOOLTIP ? "\nand " + (mark.size() - MAX_IN_TOOLTIP) + " more" : "";
            svg.add(
                    "<path class='mark' d='M%.1f %dl4 8h-8z'><title>%s</title></path>",
                    axis.x(mark.get(0).millis()), y, lines + more);
        }
    }
}
