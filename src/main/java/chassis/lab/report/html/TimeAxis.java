package chassis.lab.report.html;

import chassis.lab.report.Recording.Action;
import java.math.BigDecimal;
import java.util.List;

/** The stretch of a run that a drawing shows, with the steps' actions across it. */
record TimeAxis(long fromMillis, long toMillis, List<Action> actions) {
    static final int WIDTH = 1120;
    static final int LEFT = 96;
    static final int RIGHT = WIDTH - 16;

    /** Room above a drawing for the actions' numbers, and below it for the seconds. */
    static final int MARGIN = 24;

    private static final int TICKS = 12;
    private static final int FLAG_RADIUS = 9;

    double x(long millis) {
        long shown = Math.max(fromMillis, Math.min(toMillis, millis));
        return LEFT + (RIGHT - LEFT) * (double) (shown - fromMillis) / Math.max(1, toMillis - fromMillis);
    }

    boolean shows(long millis) {
        return millis >= fromMillis && millis <= toMillis;
    }

    /** Opens the drawing, whose content lies between {@link #MARGIN} and the bottom. */
    void open(Markup svg, int bottom, String description) {
        svg.add("<svg viewBox='0 0 %d %d' role='img' aria-label='%s'>", WIDTH, bottom + MARGIN, description);
        long step = roundStep((toMillis - fromMillis) / TICKS);
        for (long tick = Math.floorDiv(fromMillis + step - 1, step) * step; tick <= toMillis; tick += step) {
            svg.add("<path class='grid' d='M%.1f %dV%d'/>", x(tick), MARGIN, bottom + 4);
            String seconds = BigDecimal.valueOf(tick, 3).stripTrailingZeros().toPlainString();
            svg.add("<text class='tick middle' x='%.1f' y='%d'>%s s</text>", x(tick), bottom + 17, seconds);
        }
    }

    void close(Markup svg, int bottom) {
        double free = 0;
        for (int i = 0; i < actions.size(); i++) {
            Action action = actions.get(i);
            if (shows(action.millis())) {
                double x = x(action.millis());
                double flag = Math.max(x, free);
                free = flag + 2 * FLAG_RADIUS + 1;
                svg.add("<g class='action'><title>%s</title>", action.text());
                svg.add("<path d='M%.1f 18L%.1f %dV%d'/>", flag, x, MARGIN, bottom);
                svg.add("<circle cx='%.1f' cy='10' r='%d'/>", flag, FLAG_RADIUS);
                svg.add("<text class='middle' x='%.1f' y='14'>%d</text></g>", flag, i + 1);
            }
        }
        svg.add("</svg>\n");
    }

    /** The least of 1, 2, 5, 10, 20 and so on that is not below the value. */
    static long roundStep(long least) {
        for (long power = 1; ; power *= 10) {
            for (long step : new long[] {power, 2 * power, 5 * power}) {
                if (step >= least) {
                    return step;
                }
            }
        }
    }
}
