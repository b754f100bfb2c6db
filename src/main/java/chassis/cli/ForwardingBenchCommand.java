package chassis.cli;

import chassis.api.Json;
import chassis.config.InputException;
import chassis.lab.netns.ForwardingBench;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chassis bench forwarding}. */
@Command(
        name = "forwarding",
        description = "Measure iperf3 through the NP and through the kernel's forwarding. It needs root.")
final class ForwardingBenchCommand implements Callable<Integer> {
    private static final int MOST_SECONDS = 60;

    @Spec
    private CommandSpec spec;

    @Option(names = "--seconds", paramLabel = "SECONDS", description = "The length of each measurement (default: 5).")
    private int seconds = 5;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        BenchOptions.refuseMisplaced(spec);
        if (seconds < 1 || seconds > MOST_SECONDS) {
            throw new InputException("--seconds must be from 1 to " + MOST_SECONDS);
        }
        PrintWriter err = spec.commandLine().getErr();
        List<ForwardingBench.Result> results = ForwardingBench.run(seconds, err::println);
        Table table = new Table("Path", "TCP Mbit/s", "Without offload", "Small packets/s");
        results.forEach(result -> table.row(
                result.path(),
                result.bitsPerSecond() / 1_000_000,
                result.bitsPerSecondWithoutOffload() / 1_000_000,
                result.packetsPerSecond()));
        spec.commandLine()
                .getOut()
                .println(json ? Json.pretty(results) : table.toString().stripTrailing());
        return 0;
    }
}
