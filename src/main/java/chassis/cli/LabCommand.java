package chassis.cli;

import chassis.api.Json;
import chassis.config.InputException;
import chassis.config.Text;
import chassis.config.Value;
import chassis.lab.host.Pause;
import chassis.lab.netns.PacketLab;
import chassis.lab.netns.PacketLab.Check;
import chassis.lab.peer.Feed;
import chassis.lab.peer.GeneratedFeed;
import chassis.lab.peer.Monologue;
import chassis.lab.peer.PathGenerator;
import chassis.lab.peer.RecordedFeed;
import chassis.mrt.MrtException;
import chassis.net.IpAddress;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chassis lab}. */
@Command(
        name = "lab",
        description =
                "Put the chassis between BIRD and FRR in network namespaces, and kill a node under real traffic. It needs root.",
        sortOptions = false)
final class LabCommand implements Callable<Integer> {
    private static final int GENERATED_ROUTES = 100_000;
    private static final int LEAST_ROUTES = 100;
    private static final double MOST_LOSS = 0.2;
    private static final IpAddress FEEDER = IpAddress.parse("192.0.2.3");

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--feed",
            paramLabel = "FILE",
            description = "An MRT file for BIRD to send (default: made-up routes).")
    private @Nullable Path file;

    @Option(names = "--routes", paramLabel = "COUNT", description = "How many (default: the whole file, or 100000).")
    private @Nullable String routes;

    @Option(names = "--kill", paramLabel = "WHAT", description = "engine (the default), or card, which starts again.")
    private String victim = "engine";

    @Option(
            names = "--loss",
            paramLabel = "SHARE",
            description = "What each link loses each way, like 5%% (default: 0).")
    private String loss = "0";

    @Option(names = "--no-mirror", description = "Turn non-stop routing off, to see the checks fail.")
    private boolean unmirrored;

    @Option(names = "--stay", description = "Leave the lab running afterwards, until Ctrl-C.")
    private boolean stay;

    @Option(names = "--keep", description = "Keep the configurations, logs and captures, as after a failure.")
    private boolean keep;

    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    /** The result. The folder is there if it was kept. */
    record Verdict(
            boolean passed, List<Check> checks, @Nullable String folder) {}

    @Override
    public Integer call() throws IOException {
        PacketLab.Victim killed = Value.of("--kill", victim).keyword(PacketLab.Victim.class);
        double share = Value.of("--loss", loss).share();
        if (share > MOST_LOSS) {
            throw new InputException("--loss must be at most 20%, beyond which TCP hardly moves");
        }
        Monologue feed = feed();
        PacketLab.requirePrograms();
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter progress = json ? spec.commandLine().getErr() : out;
        try (PacketLab lab = new PacketLab(new PacketLab.Plan(feed, killed, share, !unmirrored), progress::println)) {
            List<Check> checks = lab.run();
            boolean passed = checks.stream().allMatch(Check::passed);
            Verdict verdict =
                    new Verdict(passed, checks, keep || !passed ? lab.keep().toString() : null);
            out.println(json ? Json.pretty(verdict) : describe(verdict));
            if (stay) {
                progress.println("\nThe lab runs until Ctrl-C. Try:");
                lab.commands().forEach(command -> progress.println("  " + command));
                Pause.of(Duration.ofDays(365));
            }
            return passed ? 0 : Main.FAILED;
        }
    }

    private Monologue feed() {
        int limit = file == null ? GENERATED_ROUTES : Feed.MAX_ROUTES;
        if (routes != null) {
            limit = Value.of("--routes", routes).integer(LEAST_ROUTES, Feed.MAX_ROUTES);
        }
        PathGenerator paths = new PathGenerator(PacketLab.FEED_ASN, FEEDER, 1);
        Feed feed = file == null ? GeneratedFeed.generate(1, 0, limit, paths) : recorded(file, limit, paths);
        Monologue monologue = Monologue.of(feed, PacketLab.FEED_ASN, FEEDER, PacketLab.ASNS);
        if (file != null && monologue.routes() < LEAST_ROUTES / 2) {
            throw new InputException(Text.printable(file + " has " + monologue.routes()
                    + " usable IPv4 routes, too few to be in flight; name a larger file, or leave --feed out"));
        }
        return monologue;
    }

    private Feed recorded(Path mrt, int limit, PathGenerator paths) {
        PrintWriter err = spec.commandLine().getErr();
        try {
            return RecordedFeed.read(mrt, null, limit, paths, text -> err.println("warning: " + Text.printable(text)));
        } catch (MrtException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        }
    }

    private static String describe(Verdict verdict) {
        Table table = new Table("Check", "Result", "Seen");
        verdict.checks.forEach(check -> table.row(check.name(), check.passed() ? "ok" : "FAILED", check.seen()));
        String kept = verdict.folder == null ? "" : "; the configurations, logs and captures are in " + verdict.folder;
        return "\n" + table + "\n" + (verdict.passed ? "Passed" : "Failed") + kept + ".";
    }
}
