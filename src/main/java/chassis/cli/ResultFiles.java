package chassis.cli;

import chassis.config.InputException;
import chassis.config.Text;
import chassis.fabric.StateFolder;
import chassis.lab.capture.Capture;
import chassis.lab.report.JunitReport;
import chassis.lab.report.Recording;
import chassis.lab.report.RunReport;
import chassis.lab.report.ScenarioText;
import chassis.lab.report.html.HtmlReport;
import chassis.lab.run.Lab;
import chassis.lab.scenario.Scenario;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that write results to files, and the runs that go into those files. */
final class ResultFiles implements AutoCloseable {
    @Option(
            names = {"--html", "--report"},
            paramLabel = "FILE",
            description = "Write a self-contained report with verdicts, timelines and plots.")
    private @Nullable Path html;

    @Option(names = "--junit", paramLabel = "FILE", description = "Write the verdicts as JUnit XML.")
    private @Nullable Path junit;

    @Option(names = "--pcap", paramLabel = "FILE", description = "Write the peers' traffic, for Wireshark.")
    private @Nullable Path pcap;

    private final List<HtmlReport.Run> runs = new ArrayList<>();
    private Capture capture = Capture.NONE;

    /** Empties the files, so that a bad path shows before the runs and an old result is never taken for a new one. */
    void open() {
        Set<Path> seen = new HashSet<>();
        for (Path file : files()) {
            if (file.toString().endsWith(".conf")) {
                throw new InputException("results would overwrite " + file + "; give the option a file of its own");
            }
            if (!seen.add(file.toAbsolutePath().normalize())) {
                throw new InputException(file + " is named twice; give each result a file of its own");
            }
        }
        try {
            for (Path file : files()) {
                Path folder = file.toAbsolutePath().getParent();
                if (folder != null && !Files.isDirectory(folder)) {
                    Files.createDirectories(folder);
                }
                if (file.equals(pcap)) {
                    capture = new Capture(Files.newOutputStream(file));
                } else {
                    Files.writeString(file, "");
                }
            }
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    /** Runs the scenario, with its progress on {@code err}. Nothing is returned if the JVM is being stopped. */
    Optional<RunReport> run(String title, Scenario scenario, Path file, PrintWriter err) {
        err.println("Running " + scenario.name());
        scenario.warnings().forEach(warning -> err.println("  warning: " + warning));
        ScenarioText text = html == null ? new ScenarioText("", "", true) : ScenarioText.read(file);
        Recording recording = new Recording();
        try {
            Optional<RunReport> report = Lab.run(
                    scenario,
                    line -> err.println("  " + Text.printable(line)),
                    html == null ? null : recording,
                    capture);
            report.ifPresent(done -> runs.add(new HtmlReport.Run(title, done, recording, text)));
            return report;
        } catch (IOException e) {
            throw new InputException("the temporary folder cannot be used (" + e
                    + "); name another with CHASSIS_JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
        }
    }

    boolean wanted() {
        return !files().isEmpty();
    }

    List<RunReport> reports() {
        return runs.stream().map(HtmlReport.Run::report).toList();
    }

    /** The title and the description are those of a report with several runs. */
    void write(String title, String about, PrintWriter err) {
        try {
            if (html != null) {
                Files.writeString(html, HtmlReport.of(title, about, runs, new Main.Version().getVersion()[0]));
            }
            if (junit != null) {
                Files.writeString(junit, JunitReport.of(reports()));
            }
        } catch (IOException e) {
            throw unwritable(e);
        }
        close();
        files().forEach(file -> err.println(Text.printable("Wrote " + file)));
    }

    @Override
    public void close() {
        Capture open = capture;
        capture = Capture.NONE;
        try {
            open.close();
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    private List<Path> files() {
        return Stream.of(html, junit, pcap).filter(Objects::nonNull).toList();
    }

    private static InputException unwritable(IOException cause) {
        return new InputException(
                "cannot write the results: " + StateFolder.describe(cause) + "; name a file that you may write");
    }
}
