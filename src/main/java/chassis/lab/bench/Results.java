package chassis.lab.bench;

import chassis.config.Text;
import chassis.lab.bench.router.Contender;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Gathers the figures, and tells of each as it comes. */
public final class Results {
    /** A work at one size, which the title gives. */
    record Trial(Work work, String title) {
        static Trial of(Work work, String format, Object... values) {
            return new Trial(work, String.format(Locale.ROOT, format, values));
        }
    }

    /** One run's value, and where it sums up several processes, theirs by role. */
    public record Sample(double value, Map<String, Double> processes) {}

    /** One router's figure, and the runs that it comes from. */
    public record Cell(double value, List<Sample> runs) {}

    /** One row. Its routers are named as in {@code --routers}. */
    public record Figure(Work work, String title, Measure measure, String unit, Map<String, Cell> routers) {}

    /**
     * All that was measured.
     *
     * @param notes what was generated, left out or skipped
     * @param failures the runs that could not be finished
     */
    public record Report(List<Figure> figures, List<String> notes, List<String> failures) {}

    private final Map<Trial, Map<Measure, Map<Contender, List<Sample>>>> samples = new LinkedHashMap<>();
    private final List<String> notes = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();
    private final Consumer<String> progress;

    Results(Consumer<String> progress) {
        this.progress = progress;
    }

    void begin(Trial trial, Contender contender) {
        progress.accept(trial.title + ": " + contender.title());
    }

    void add(Trial trial, Contender contender, Measure measure, double value, Map<String, Double> processes) {
        samples.computeIfAbsent(trial, any -> new EnumMap<>(Measure.class))
                .computeIfAbsent(measure, any -> new EnumMap<>(Contender.class))
                .computeIfAbsent(contender, any -> new ArrayList<>())
                .add(new Sample(value, processes));
        String parts = processes.entrySet().stream()
                .map(process -> process.getKey() + " " + measure.format(process.getValue()))
                .collect(Collectors.joining(", ", " (", ")"));
        progress.accept("  " + measure.title() + ": " + measure.format(value) + (processes.size() > 1 ? parts : ""));
    }

    void note(String text) {
        notes.add(text);
    }

    void fail(Trial trial, Contender contender, String reason) {
        failures.add(trial.title + ": " + contender.title() + ": " + reason);
        progress.accept("  failed: " + reason);
    }

    Report report() {
        List<Figure> figures = new ArrayList<>();
        samples.forEach((trial, measures) -> measures.forEach((measure, contenders) -> {
            Map<String, Cell> cells = new LinkedHashMap<>();
            contenders.forEach((contender, runs) -> cells.put(
                    Text.keyword(contender),
                    new Cell(measure.summarize(runs.stream().map(Sample::value).toList()), runs)));
            figures.add(new Figure(trial.work, trial.title, measure, measure.unit(), cells));
        }));
        return new Report(figures, notes, failures);
    }
}
