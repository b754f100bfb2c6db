package chassis.lab.bench;

import chassis.api.ApiException;
import chassis.config.InputException;
import chassis.config.Text;
import chassis.lab.bench.peer.Manners;
import chassis.lab.bench.peer.Peers;
import chassis.lab.bench.router.ChassisRouter;
import chassis.lab.bench.router.Contender;
import chassis.lab.bench.router.Router;
import chassis.lab.bench.router.Wiring;
import chassis.lab.host.LabException;
import chassis.lab.netns.Sandbox;
import chassis.net.Family;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Gives each run a new router, its peers and a folder. A run that fails is noted, and the others go on. */
record Arena(Plan plan, BenchData data, Results results) {
    private static final int USUAL_HOLD_SECONDS = 90;
    private static final int SHORT_HOLD_SECONDS = 9;

    /** The peers of a run: a feeder for each table, and the sinks. */
    record Cast(List<byte[]> tables, int sinks, Manners manners) {
        static Cast of(List<byte[]> tables, int sinks, Family... families) {
            return new Cast(tables, sinks, new Manners(Set.of(families), USUAL_HOLD_SECONDS, false));
        }

        /** With a hold time that is short enough to notice a router which stands still. */
        static Cast watchful(byte[] table, int sinks, boolean gracefulRestart) {
            return new Cast(
                    List.of(table), sinks, new Manners(Set.of(Family.IPV4), SHORT_HOLD_SECONDS, gracefulRestart));
        }
    }

    /** What one run does. */
    interface Script<R extends Router> {
        void play(Testbed<R> testbed, Scorer scorer) throws IOException;
    }

    void run(Results.Trial trial, Contender contender, Cast cast, Script<Router> script) throws IOException {
        run(new Scorer(results, trial, contender), cast, contender::create, script);
    }

    /** The contenders alternate, so that a change in the host's load meets them all. */
    void takeTurns(Results.Trial trial, int usualRuns, Cast cast, Script<Router> script) throws IOException {
        for (int run = 0; run < plan.runsOr(usualRuns); run++) {
            for (Contender contender : plan.contenders()) {
                run(trial, contender, cast, script);
            }
        }
    }

    /** For what only the chassis can do. */
    void runChassis(Results.Trial trial, boolean supervised, Cast cast, Script<ChassisRouter> script)
            throws IOException {
        if (plan.contenders().contains(Contender.CHASSIS)) {
            run(
                    new Scorer(results, trial, Contender.CHASSIS),
                    cast,
                    (sandbox, wiring) -> new ChassisRouter(sandbox, wiring, supervised),
                    script);
        }
    }

    private <R extends Router> void run(
            Scorer scorer, Cast cast, BiFunction<Sandbox, Wiring, R> maker, Script<R> script) throws IOException {
        results.begin(scorer.trial(), scorer.contender());
        Wiring wiring = Wiring.onLoopback(cast.tables.size() + cast.sinks, cast.manners);
        try (Peers peers = new Peers(wiring.seats(), cast.manners, cast.tables);
                Sandbox sandbox = sandbox(scorer)) {
            try {
                script.play(new Testbed<>(maker.apply(sandbox, wiring), peers), scorer);
            } catch (LabException | ApiException e) {
                results.fail(
                        scorer.trial(), scorer.contender(), e.getMessage() + "; the logs are in " + sandbox.keep());
            }
        }
    }

    private Sandbox sandbox(Scorer scorer) throws IOException {
        Path keep = plan.keep();
        if (keep == null) {
            return new Sandbox();
        }
        String name = Text.keyword(scorer.trial().work()) + "-" + Text.keyword(scorer.contender()) + "-";
        Path folder = IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> keep.resolve(name + number))
                .filter(path -> !Files.exists(path))
                .findFirst()
                .orElseThrow();
        try {
            return Sandbox.in(Files.createDirectories(folder));
        } catch (IOException e) {
            throw new InputException(Text.printable("cannot make " + folder + "; give --keep a folder that you own"));
        }
    }
}
