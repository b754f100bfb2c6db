package chassis.lab.bench;

import chassis.lab.bench.router.Contender;
import chassis.lab.netns.Sandbox;
import chassis.net.Family;
import chassis.net.Prefix;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.Consumer;

/** Runs the benchmarks of a plan, one after the other. */
public final class Suite {
    private final Arena arena;

    private Suite(Arena arena) {
        this.arena = arena;
    }

    public static Results.Report run(Plan plan, List<String> notes, Consumer<String> progress) throws IOException {
        Results results = new Results(progress);
        notes.forEach(results::note);
        BenchData data = new BenchData(plan, results::note);
        // A bad file is refused now, and not after minutes of other work.
        if (plan.works().stream().anyMatch(Work::usesFeed)) {
            data.feed();
        }
        if (plan.works().stream().anyMatch(Work::usesPrefixes)) {
            data.prefixes();
        }
        Suite suite = new Suite(new Arena(plan, data, results));
        if (plan.works().contains(Work.RELAY)) {
            new RelayBench(suite.arena).checkHeap();
        }
        for (Work work : plan.works()) {
            suite.measure(work);
        }
        return results.report();
    }

    private void measure(Work work) throws IOException {
        switch (work) {
            case LOOKUP -> lookups();
            case RELAY -> new RelayBench(arena).run();
            case KILL -> new SwitchoverBench(arena).kill();
            case KILL_UNDER_UP -> new SwitchoverBench(arena).killUnderUp();
            case KILL_WITH_SESSIONS -> new SwitchoverBench(arena).killWithSessions();
            case PLANNED -> new SwitchoverBench(arena).planned();
            case TABLES -> new ScaleBench(arena).tables();
            case TABLE -> new ScaleBench(arena).table();
            case SESSIONS -> new ScaleBench(arena).sessions();
            case STARTUP -> new StartupBench(arena).run();
            case SATURATION -> new SaturationBench(arena).run();
        }
    }

    /** Each family has a table of its own. */
    private void lookups() throws IOException {
        for (Family family : Family.values()) {
            List<String> list = arena.data().prefixes().stream()
                    .filter(prefix -> prefix.family() == family)
                    .map(Prefix::toString)
                    .toList();
            if (!list.isEmpty() && arena.plan().contenders().contains(Contender.CHASSIS)) {
                lookups(
                        Results.Trial.of(
                                Work.LOOKUP, "Forwarding table of %,d %s prefixes", list.size(), family.title()),
                        list);
            }
        }
    }

    private void lookups(Results.Trial trial, List<String> list) throws IOException {
        arena.results().begin(trial, Contender.CHASSIS);
        try (Sandbox sandbox = new Sandbox()) {
            LookupBench.Result result = LookupBench.run(Files.write(sandbox.file("prefixes.txt"), list));
            Scorer scorer = new Scorer(arena.results(), trial, Contender.CHASSIS);
            scorer.add(Measure.LOOKUPS, result.lookupsPerSecond() / 1e6);
            scorer.add(Measure.UPDATES, result.updatesPerSecond() / 1e6);
            scorer.add(Measure.SWEEP, result.sweepMillis());
            if (result.failedLookups() > 0) {
                arena.results().fail(trial, Contender.CHASSIS, result.failedLookups() + " lookups had a wrong answer");
            }
        }
    }
}
