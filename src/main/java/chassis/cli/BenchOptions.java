package chassis.cli;

import chassis.api.Json;
import chassis.config.InputException;
import chassis.config.Text;
import chassis.config.Value;
import chassis.lab.bench.Plan;
import chassis.lab.bench.Results;
import chassis.lab.bench.Suite;
import chassis.lab.bench.Work;
import chassis.lab.bench.router.Contender;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that {@code chassis bench} shares with those subcommands that run a part of it. */
final class BenchOptions {
    private static final int MOST_RUNS = 99;
    private static final int MOST_PEERS = 4000;
    private static final int MOST_EVERY = 1_000_000;

    /** The sizes that hold where no option gives one. */
    private record Sizes(
            int every,
            int sessions,
            Duration saturation,
            Duration pause,
            @Nullable Integer runs) {}

    private static final Sizes FULL = new Sizes(1, 2000, Duration.ofMinutes(10), Duration.ofSeconds(3), null);
    private static final Sizes QUICK = new Sizes(100, 40, Duration.ofSeconds(5), Duration.ofMillis(600), 1);

    /** The options that matter to some of the works alone. */
    private static final Map<String, Predicate<Work>> USERS = Map.of(
            "--feed", Work::usesFeed,
            "--prefixes", Work::usesPrefixes,
            "--every", work -> work.usesFeed() || work.usesPrefixes(),
            "--sinks", Work.RELAY::equals,
            "--sessions", Set.of(Work.SESSIONS, Work.KILL_WITH_SESSIONS)::contains,
            "--for", Work.SATURATION::equals);

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--feed", paramLabel = "FILE", description = "An MRT file with the IPv4 feed (default: generated).")
    private @Nullable Path feed;

    @Option(
            names = "--prefixes",
            paramLabel = "FILE",
            arity = "1..*",
            description = "Lists with the whole table, a prefix on each line (default: generated).")
    private List<Path> prefixes = new ArrayList<>();

    @Option(names = "--only", paramLabel = "WORK", split = ",", description = "Measure just these.")
    private List<String> only = new ArrayList<>();

    @Option(
            names = "--routers",
            paramLabel = "NAME",
            split = ",",
            description = "Any of chassis, bird and frr (default: all that are installed).")
    private List<String> routers = new ArrayList<>();

    @Option(names = "--quick", description = "A hundredth of the routes, 40 sessions, one run and short waits.")
    private boolean quick;

    @Option(names = "--every", paramLabel = "N", description = "Take every nth UPDATE and prefix (default: 1).")
    private @Nullable String every;

    @Option(names = "--runs", paramLabel = "COUNT", description = "How many of each (default: 3, and 1 for scale).")
    private @Nullable String runs;

    @Option(
            names = "--sinks",
            paramLabel = "COUNT",
            description = "The peers that a relay goes to (default: 1, 10, and 100 with a tenth of the feed).")
    private @Nullable String sinks;

    @Option(
            names = "--sessions",
            paramLabel = "COUNT",
            description = "How many in scale; a switchover has half as many (default: 2000).")
    private @Nullable String sessions;

    @Option(names = "--for", paramLabel = "TIME", description = "How long the cores are saturated (default: 10m).")
    private @Nullable String saturation;

    @Option(
            names = "--keep",
            paramLabel = "DIR",
            description = "Keep each run's configuration, logs and state in here.")
    private @Nullable Path keep;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    /** Measures these works, or those of them that {@code --only} names, and gives the exit status. */
    int run(Work... offered) throws IOException {
        refuseMisplaced(spec);
        Set<Work> works = chosen("--only", only, List.of(offered));
        USERS.forEach((option, uses) -> {
            if (spec.commandLine().getParseResult().hasMatchedOption(option)
                    && works.stream().noneMatch(uses)) {
                throw new InputException(option + " has no effect on " + spec.qualifiedName()
                        + (only.isEmpty() ? "" : " --only " + String.join(",", only)) + "; leave it out");
            }
        });
        List<String> notes = new ArrayList<>();
        Set<Contender> contenders = chosen("--routers", routers, List.of(Contender.values()));
        for (Contender contender : List.copyOf(contenders)) {
            contender.absence().ifPresent(reason -> {
                notes.add(reason);
                contenders.remove(contender);
            });
        }
        if (contenders.isEmpty()) {
            throw new InputException(notes.get(0));
        }
        PrintWriter err = spec.commandLine().getErr();
        Plan plan = plan(works, contenders);
        Results.Report report = Suite.run(plan, notes, line -> err.println(Text.printable(line)));
        if (report.figures().isEmpty() && report.failures().isEmpty()) {
            throw new InputException("this is measured on the chassis alone; add chassis to --routers");
        }
        spec.commandLine().getOut().println(json ? Json.pretty(report) : BenchTable.describe(report, contenders));
        return report.failures().isEmpty() ? 0 : Main.FAILED;
    }

    /** Options before a subcommand's name belong to {@code bench} itself, which does not run. */
    static void refuseMisplaced(CommandSpec command) {
        if (!command.parent().commandLine().getParseResult().matchedOptions().isEmpty()) {
            throw new InputException("write the options after \"" + command.name() + "\"");
        }
    }

    private Plan plan(Set<Work> works, Set<Contender> contenders) {
        Sizes usual = quick ? QUICK : FULL;
        return new Plan(
                works,
                contenders,
                feed,
                prefixes,
                every == null ? usual.every : Value.of("--every", every).integer(1, MOST_EVERY),
                runs == null
                        ? usual.runs
                        : Integer.valueOf(Value.of("--runs", runs).integer(1, MOST_RUNS)),
                sinks == null ? null : Value.of("--sinks", sinks).integer(1, MOST_PEERS),
                sessions == null
                        ? usual.sessions
                        : Value.of("--sessions", sessions).integer(2, MOST_PEERS),
                saturation == null
                        ? usual.saturation
                        : Value.of("--for", saturation).duration(Duration.ofSeconds(1), Duration.ofHours(1)),
                usual.pause,
                keep);
    }

    /** All that are offered, if none is named. */
    private static <E extends Enum<E>> Set<E> chosen(String name, List<String> words, List<E> offered) {
        List<E> named =
                words.stream().map(word -> Value.of(name, word).oneOf(offered)).toList();
        return EnumSet.copyOf(named.isEmpty() ? offered : named);
    }
}
