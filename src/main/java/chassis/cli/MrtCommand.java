package chassis.cli;

import chassis.api.Json;
import chassis.config.InputException;
import chassis.config.Text;
import chassis.fabric.status.RibPage;
import chassis.mrt.MrtException;
import chassis.mrt.MrtSummary;
import com.fasterxml.jackson.core.type.TypeReference;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chassis mrt}. */
@Command(
        name = "mrt",
        description = "Read and write MRT files.",
        subcommands = {MrtCommand.Summary.class, MrtCommand.Dump.class})
final class MrtCommand {
    private MrtCommand() {}

    @Command(name = "summary", description = "Count the routes, prefixes and peers in a table dump or an update file.")
    static final class Summary implements Runnable {
        @Spec
        private CommandSpec spec;

        @Parameters(paramLabel = "FILE", description = "An MRT file: plain, gzip or bzip2.")
        private Path file;

        @Option(names = "--json", description = "Print JSON.")
        private boolean json;

        @Override
        public void run() {
            try {
                MrtSummary summary = MrtSummary.of(file);
                summary.warnings()
                        .forEach(warning -> spec.commandLine().getErr().println("warning: " + Text.printable(warning)));
                spec.commandLine().getOut().println(json ? Json.pretty(summary) : describe(summary));
            } catch (MrtException e) {
                throw new InputException(String.valueOf(e.getMessage()));
            }
        }

        private static String describe(MrtSummary summary) {
            return String.format(
                    Locale.ROOT,
                    """
                    Announcements  %,d
                    Withdrawals    %,d
                    Prefixes       %,d (%,d IPv4, %,d IPv6)
                    Peers          %,d
                    Records        %,d (%,d unknown, %,d malformed)%s""",
                    summary.announcements(),
                    summary.withdrawals(),
                    summary.prefixes(),
                    summary.ipv4Prefixes(),
                    summary.ipv6Prefixes(),
                    summary.peers(),
                    summary.records(),
                    summary.unknownRecords(),
                    summary.malformedRecords(),
                    summary.truncated() ? "; the file is truncated" : "");
        }
    }

    @Command(name = "dump", description = "Write every peer's routes in a running chassis to a file, as TABLE_DUMP_V2.")
    static final class Dump implements Runnable {
        @Spec
        private CommandSpec spec;

        @Mixin
        private ConfigOption configuration;

        @Parameters(paramLabel = "FILE", description = "The file to write. A name in .gz or .bz2 is compressed.")
        private Path file;

        @Option(names = "--json", description = "Print JSON.")
        private boolean json;

        @Override
        public void run() {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                throw new InputException(file + ": is not a regular file; name the file to write");
            }
            Remote remote = new Remote(configuration.read().chassis());
            try {
                RibDump.Written written = RibDump.write(
                        cursor -> remote.ask(node -> node.get("rib?cursor=" + cursor, new TypeReference<RibPage>() {})),
                        file);
                spec.commandLine().getOut().println(json ? Json.pretty(written) : describe(written));
            } catch (NoSuchFileException e) {
                throw new InputException(file + ": its folder does not exist");
            } catch (AccessDeniedException e) {
                throw new InputException(file + ": permission denied");
            } catch (IOException e) {
                throw new InputException(file + ": cannot be written: " + e.getMessage());
            }
        }

        private String describe(RibDump.Written written) {
            return Text.printable(String.format(
                    Locale.ROOT,
                    "%s: %,d routes for %,d prefixes from %,d peers",
                    file,
                    written.routes(),
                    written.prefixes(),
                    written.peers()));
        }
    }
}
