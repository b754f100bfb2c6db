package chassis.cli;

import chassis.api.Json;
import chassis.lab.bench.LookupBench;
import chassis.lab.bench.Work;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chassis bench}. */
@Command(
        name = "bench",
        description =
                "Measure relay, switchover, scale, start-up, saturation and lookups, beside BIRD and FRR where they are installed.",
        sortOptions = false,
        subcommands = {
            BenchCommand.Relay.class,
            BenchCommand.Switchover.class,
            BenchCommand.Scale.class,
            BenchCommand.Startup.class,
            BenchCommand.Saturation.class,
            BenchCommand.Lookup.class,
            ForwardingBenchCommand.class,
            TransportBenchCommand.class
        })
final class BenchCommand implements Callable<Integer> {
    @Mixin
    private BenchOptions options;

    /** Some works have the name of a subcommand, as in {@code --only relay}. */
    @Spec
    void configure(CommandSpec spec) {
        spec.parser().allowSubcommandsAsOptionParameters(true);
    }

    @Override
    public Integer call() throws IOException {
        return options.run(Work.values());
    }

    /** A subcommand that measures some of the works. */
    abstract static class Part implements Callable<Integer> {
        private final Work[] works;

        @Mixin
        private BenchOptions options;

        Part(Work... works) {
            this.works = works;
        }

        @Override
        public Integer call() throws IOException {
            return options.run(works);
        }
    }

    @Command(name = "relay", description = "Time a feed from one peer to some others.", sortOptions = false)
    static final class Relay extends Part {
        Relay() {
            super(Work.RELAY);
        }
    }

    @Command(
            name = "switchover",
            description = "Measure the stall of updates: kill, kill-under-up, kill-with-sessions and planned.",
            sortOptions = false)
    static final class Switchover extends Part {
        Switchover() {
            super(Work.KILL, Work.KILL_UNDER_UP, Work.KILL_WITH_SESSIONS, Work.PLANNED);
        }
    }

    @Command(
            name = "scale",
            description = "Measure time and memory: tables (from four peers), table (from one) and sessions.",
            sortOptions = false)
    static final class Scale extends Part {
        Scale() {
            super(Work.TABLES, Work.TABLE, Work.SESSIONS);
        }
    }

    @Command(
            name = "startup",
            description = "Time the start of a chassis, and the return of a killed engine.",
            sortOptions = false)
    static final class Startup extends Part {
        Startup() {
            super(Work.STARTUP);
        }
    }

    @Command(
            name = "saturation",
            description = "Count resets and takeovers while other processes keep every core busy.",
            sortOptions = false)
    static final class Saturation extends Part {
        Saturation() {
            super(Work.SATURATION);
        }
    }

    @Command(
            name = "lookup",
            description = "Measure lookups and updates in a forwarding table, and a sweep of all of it.")
    static final class Lookup implements Callable<Integer> {
        @Spec
        private CommandSpec spec;

        @Parameters(paramLabel = "FILE", description = "A list with a prefix on each line, plain or gzip.")
        private Path file;

        @Option(names = "--json", description = "Print JSON.")
        private boolean json;

        @Override
        public Integer call() {
            BenchOptions.refuseMisplaced(spec);
            LookupBench.Result result = LookupBench.run(file);
            PrintWriter out = spec.commandLine().getOut();
            out.println(json ? Json.pretty(result) : describe(result));
            return result.failedLookups() == 0 ? 0 : Main.FAILED;
        }

        private static String describe(LookupBench.Result result) {
            Long ipv6 = result.ipv6LookupsPerSecond();
            return String.format(
                    Locale.ROOT,
                    """
                    Entries         %,d in %.1f MiB
                    Lookups         %,d a second%s
                    Updates         %,d a second
                    Sweep           %.1f ms, with %,d lookups meanwhile
                    Failed lookups  %,d""",
                    result.entries(),
                    result.memoryBytes() / (double) (1 << 20),
                    result.lookupsPerSecond(),
                    ipv6 == null || ipv6 == result.lookupsPerSecond()
                            ? ""
                            : String.format(Locale.ROOT, ", and %,d for IPv6", ipv6),
                    result.updatesPerSecond(),
                    result.sweepMillis(),
                    result.lookupsDuringSweep(),
                    result.failedLookups());
        }
    }
}
