package chassis.lab.bench;

import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** A kind of figure, with its unit and the way in which several runs become one number. */
public enum Measure {
    ESTABLISHED("all established", "s", Summary.MEDIAN),
    MIRRORED("all mirrored", "s", Summary.MEDIAN),
    RELAY("table at the sinks", "s", Summary.MEDIAN),
    STANDBY_FROM_START("new standby, from its start", "s", Summary.MEDIAN),
    STANDBY_FROM_ANSWER("new standby, from its first answer", "s", Summary.MEDIAN),
    STANDBY_MEMORY("peak memory with the new standby", "MB", Summary.MOST),
    READY("ready for a switchover", "s", Summary.MEDIAN),
    REJOINED("killed engine back as standby", "s", Summary.MEDIAN),
    STALL("longest stall", "s", Summary.MOST),
    RESETS("session resets", "", Summary.SUM),
    SENT_AGAIN("routes sent again", "", Summary.SUM),
    TAKEOVERS("takeovers", "", Summary.SUM),
    MIRRORS_LOST("times that mirroring was given up", "", Summary.SUM),
    MEMORY("peak memory of a process", "MB", Summary.MOST),
    PROCESSOR("processor time of all processes", "s", Summary.MEDIAN),
    LOOKUPS("lookups", "million/s", Summary.MEDIAN),
    UPDATES("updates", "million/s", Summary.MEDIAN),
    SWEEP("sweep", "ms", Summary.MEDIAN);

    private enum Summary {
        MEDIAN,
        MOST,
        SUM
    }

    private final String title;
    private final String unit;
    private final Summary summary;

    Measure(String title, String unit, Summary summary) {
        this.title = title;
        this.unit = unit;
        this.summary = summary;
    }

    public String title() {
        return title;
    }

    String unit() {
        return unit;
    }

    /** The value with its unit, for people. */
    public String format(double value) {
        int decimals = unit.isEmpty() || value >= 100 || unit.equals("MB") ? 0 : value < 1 ? 3 : 2;
        return String.format(Locale.ROOT, "%,." + decimals + "f %s", value, unit)
                .strip();
    }

    public double summarize(List<Double> runs) {
        double[] sorted =
                runs.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        return switch (summary) {
            case MEDIAN -> (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
            case MOST -> sorted[sorted.length - 1];
            case SUM -> DoubleStream.of(sorted).sum();
        };
    }
}
