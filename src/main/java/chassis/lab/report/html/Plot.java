package chassis.lab.report.html;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Values over a run's time. Each line has a value for each column of the drawing. */
final class Plot {
    static final int COLUMNS = (TimeAxis.RIGHT - TimeAxis.LEFT) / 2;

    private static final int HEIGHT = 130;
    private static final int BOTTOM = TimeAxis.MARGIN + HEIGHT;
    private static final int MAX_LINES = 8;
    private static final int LABEL_HEIGHT = 12;

    private record Line(String name, String style, double[] values) {
        double peak() {
            return Arrays.stream(values).max().orElse(0);
        }
    }

    private record Limit(String name, double value) {}

    private final String title;
    private final String note;
    private final List<Line> lines = new ArrayList<>();
    private final List<Limit> limits = new ArrayList<>();

    Plot(String title, String note) {
        this.title = title;
        this.note = note;
    }

    /** The style is a class of the style sheet. */
    void line(String name, String style, double[] values) {
        lines.add(new Line(name, style, values));
    }

    /** Give them from the highest down. */
    void limit(String name, double value) {
        limits.add(new Limit(name, value));
    }

    void draw(Markup html, TimeAxis axis) {
        if (lines.isEmpty()) {
            return;
        }
        List<Line> highest = lines.stream()
                .sorted(Comparator.comparingDouble(line -> -line.peak()))
                .limit(MAX_LINES)
                .toList();
        List<Line> shown = lines.stream().filter(highest::contains).toList();
        double peak = Math.max(highest.get(0).peak(), limits.isEmpty() ? 0 : limits.get(0).value);
        long step = TimeAxis.roundStep((long) Math.ceil(peak / 4));
        double top = Math.max(peak * 1.08, (double) step);

        html.add("<figure><figcaption><b>%s</b> %s</figcaption>", title, note);
        axis.open(html, BOTTOM, title);
        for (long tick = 0; (double) tick <= top; tick += step) {
            double y = y((double) tick, top);
            html.add("<path class='grid' d='M%d %.1fH%d'/>", TimeAxis.LEFT, y, TimeAxis.RIGHT);
            html.add("<text class='tick end' x='%d' y='%.1f'>%,d</text>", TimeAxis.LEFT - 8, y + 4, tick);
        }
        // The lowest first, so that a line along the axis hides no other.
        Lists.reverse(highest).forEach(line -> drawLine(html, line, top));
        double free = 0;
        for (Limit limit : limits) {
            double y = y(limit.value, top);
            double label = Math.max(y - 4, free);
            free = label + LABEL_HEIGHT;
            html.add("<path class='limit' d='M%d %.1fH%d'/>", TimeAxis.LEFT, y, TimeAxis.RIGHT);
            html.add("<text class='tick halo' x='%d' y='%.1f'>%s</text>", TimeAxis.LEFT + 4, label, limit.name);
        }
        axis.close(html, BOTTOM);
        html.add("<p class='legend'>");
        for (Line line : shown) {
            html.add("<span><i class='%s'></i>%s ", line.style, line.name);
            html.add(line.peak() > 0 && line.peak() < 10 ? "<small>peak %.1f" : "<small>peak %,.0f", line.peak());
            html.add("</small></span>");
        }
        if (shown.size() < lines.size()) {
            html.add("<span>the highest %d of %d</span>", shown.size(), lines.size());
        }
        html.add("</p></figure>\n");
    }

    private static void drawLine(Markup svg, Line line, double top) {
        StringBuilder path = new StringBuilder();
        double[] values = line.values;
        for (int column = 0; column < values.length; column++) {
            boolean edge = column == 0 || column == values.length - 1;
            if (edge || values[column] != values[column - 1] || values[column] != values[column + 1]) {
                double x = TimeAxis.LEFT + (TimeAxis.RIGHT - TimeAxis.LEFT) * (double) column / (values.length - 1);
                path.append(
                        String.format(Locale.ROOT, "%c%.0f %.1f", column == 0 ? 'M' : 'L', x, y(values[column], top)));
            }
        }
        svg.add("<path class='line %s' d='%s'><title>%s</title></path>", line.style, path, line.name);
    }

    private static double y(double value, double top) {
        return BOTTOM - HEIGHT * value / top;
    }
}
