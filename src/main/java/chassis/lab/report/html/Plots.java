package chassis.lab.report.html;

import chassis.lab.report.Recording;
import chassis.lab.report.Recording.Gauge;
import chassis.lab.report.Trace;
import chassis.redundancy.Watermarks;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;

/** The four plots of a run. A peer has the same colour in each. */
final class Plots {
    private static final int COLOURS = 8;
    private static final long SHORTEST_WINDOW_MILLIS = 400;

    /** A counter that has not moved for this long was not merely between two samples. */
    private static final long SAMPLE_MILLIS = 150;

    private static final double KIB = 1024;

    private final Recording recording;
    private final List<String> peers;
    private final long endMillis;
    private final long windowMillis;

    Plots(Recording recording) {
        this.recording = recording;
        peers = List.copyOf(recording.traces(Gauge.PEER_ROUTES).keySet());
        endMillis = recording.endMillis();
        windowMillis = Math.max(SHORTEST_WINDOW_MILLIS, 2 * endMillis / Plot.COLUMNS);
    }

    List<Plot> all(Watermarks marks) {
        return List.of(buffers(marks), routes(), updates(), losses());
    }

    private Plot buffers(Watermarks marks) {
        Plot plot = new Plot("Socket buffers", "KiB in each session's fullest buffer on any standby");
        plot.limit("capacity, " + size(marks.capacity()), marks.capacity() / KIB);
        plot.limit("high watermark, " + size(marks.high()), marks.high() / KIB);
        plot.limit("low watermark, " + size(marks.low()), marks.low() / KIB);
        recording
                .traces(Gauge.BUFFERED_BYTES)
                .forEach((peer, level) -> plot.line(peer, colour(peer), columns(end -> highest(level, end) / KIB)));
        return plot;
    }

    private Plot routes() {
        Plot plot = new Plot("Routes", "that each peer holds from the chassis, and entries in each card's table");
        recording.traces(Gauge.PEER_ROUTES).forEach((peer, held) -> plot.line(peer, colour(peer), columns(held::at)));
        recording.traces(Gauge.CARD_ENTRIES).forEach((card, held) -> plot.line(card, "dashed", columns(held::at)));
        return plot;
    }

    private Plot updates() {
        Plot plot = new Plot(
                "Updates a second",
                String.format(
                        Locale.ROOT,
                        "route changes that reached each BGP peer, over %.1f s; a first table is not counted",
                        windowMillis / 1e3));
        recording
                .traces(Gauge.CHANGES_RECEIVED)
                .forEach((peer, count) -> plot.line(peer, colour(peer), rate(List.of(count))));
        damage(plot, "sent again", "bad", Gauge.ROUTES_SENT_AGAIN);
        damage(plot, "wrongly withdrawn", "bad dashed", Gauge.ROUTES_WITHDRAWN);
        return plot;
    }

    private void damage(Plot plot, String name, String style, Gauge gauge) {
        Collection<Trace<Long>> counts = recording.traces(gauge).values();
        if (counts.stream().anyMatch(count -> !count.changes().isEmpty())) {
            plot.line(name, style, rate(counts));
        }
    }

    private Plot losses() {
        Plot plot =
                new Plot("Lost packets", "probes a second through all cards, and those that were dropped or misrouted");
        plot.line("sent", "dashed", rate(recording.traces(Gauge.PROBES_SENT).values()));
        plot.line("lost", "bad", rate(recording.traces(Gauge.PROBES_LOST).values()));
        return plot;
    }

    private double[] rate(Collection<Trace<Long>> counts) {
        return columns(middle -> {
            long end = Math.min(endMillis, middle + windowMillis / 2);
            return counts.stream()
                    .mapToDouble(
                            count -> (smooth(count, end) - smooth(count, end - windowMillis)) * 1000 / windowMillis)
                    .sum();
        });
    }

    /** A counter between two samples, so that a steady rate does not beat with the sampling. */
    private static double smooth(Trace<Long> count, long millis) {
        Map.Entry<Long, Long> next = count.changes().higherEntry(millis);
        long value = count.at(millis);
        if (next == null) {
            return value;
        }
        Long changed = count.changes().floorKey(millis);
        long from = Math.max(changed == null ? Long.MIN_VALUE : changed, next.getKey() - SAMPLE_MILLIS);
        return value + (next.getValue() - value) * (double) Math.max(0, millis - from) / (next.getKey() - from);
    }

    /** A short peak must not fall between two columns. */
    private long highest(Trace<Long> level, long end) {
        return level.changes().subMap(end - endMillis / (Plot.COLUMNS - 1) - 1, end).values().stream()
                .reduce(level.at(end), Math::max);
    }

    private double[] columns(LongToDoubleFunction value) {
        return IntStream.range(0, Plot.COLUMNS)
                .mapToDouble(column -> value.applyAsDouble(endMillis * column / (Plot.COLUMNS - 1)))
                .toArray();
    }

    private String colour(String peer) {
        return "c" + Math.floorMod(peers.indexOf(peer), COLOURS);
    }

    private static String size(int bytes) {
        return String.format(Locale.ROOT, "%,.0f KiB", bytes / KIB);
    }
}
