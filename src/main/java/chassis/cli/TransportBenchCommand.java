package chassis.cli;

import chassis.api.Json;
import chassis.config.InputException;
import chassis.lab.bench.Measure;
import chassis.lab.bench.TransportBench;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chassis bench transports}. */
@Command(
        name = "transports",
        description = "Time a table through the chassis on sockets and on packet ports. It needs root.")
final class TransportBenchCommand implements Callable<Integer> {
    private static final int MOST_RUNS = 99;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "An MRT file, whose IPv4 routes are the table.")
    private Path file;

    @Option(names = "--runs", paramLabel = "COUNT", description = "How many on each transport (default: 3).")
    private int runs = 3;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        BenchOptions.refuseMisplaced(spec);
        if (runs < 1 || runs > MOST_RUNS) {
            throw new InputException("--runs must be from 1 to " + MOST_RUNS);
        }
        PrintWriter err = spec.commandLine().getErr();
        TransportBench.Result result = TransportBench.run(file, runs, err::println);
        spec.commandLine().getOut().println(json ? Json.pretty(result) : describe(result));
        return 0;
    }

    private static String describe(TransportBench.Result result) {
        Table table = new Table("Transport", "Median ms", "Each run");
        table.row("socket", median(result.socketMillis()), result.socketMillis());
        table.row("packet port", median(result.packetMillis()), result.packetMillis());
        return String.format(
                Locale.ROOT,
                "%s%n%,d routes take %.2f times as long on packet ports.",
                table,
                result.routes(),
                median(result.packetMillis()) / (double) Math.max(1, median(result.socketMillis())));
    }

    private static long median(List<Long> times) {
        return Math.round(
                Measure.RELAY.summarize(times.stream().map(Long::doubleValue).toList()));
    }
}
