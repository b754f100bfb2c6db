package chassis.cli;

import static chassis.cli.Displays.line;
import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;

import chassis.api.ApiException;
import chassis.api.Json;
import chassis.config.ChassisConfig;
import chassis.config.InputException;
import chassis.config.Revision;
import chassis.fabric.status.ReloadReport;
import com.fasterxml.jackson.core.type.TypeReference;
import java.io.PrintWriter;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chassis reload}. */
@Command(
        name = "reload",
        description =
                "Apply a changed configuration to every node. If it is wrong, or needs a restart, nothing changes.")
final class ReloadCommand implements Runnable {
    private static final int MAX_CHANGES_SHOWN = 50;

    @Spec
    private CommandSpec spec;

    @Option(names = "--json", description = "Print the API's JSON instead of text.")
    private boolean json;

    @Option(names = "--node", paramLabel = "NODE", description = "Go through this node (default: any that answers).")
    private @Nullable String node;

    @Mixin
    private ConfigOption config;

    @Override
    public void run() {
        Revision revision = Revision.read(config.file());
        ReloadReport report = send(revision);
        ConfigOption.warningLines(revision.configuration().warnings())
                .forEach(spec.commandLine().getErr()::println);
        PrintWriter out = spec.commandLine().getOut();
        out.print(json ? Json.pretty(report) + "\n" : describe(report));
        out.flush();
    }

    /** A reload that is sent twice is done once, so another node may be tried. Engines are first, as they have files. */
    private ReloadReport send(Revision revision) {
        ChassisConfig chassis = revision.chassis();
        Remote remote = new Remote(chassis);
        chassis.cards().keySet().forEach(remote::last);
        Map<String, String> body = Map.of("packed", Base64.getEncoder().encodeToString(revision.pack()));
        try {
            return (node == null ? remote : remote.only(node))
                    .ask(api -> api.post("reload", body, new TypeReference<ReloadReport>() {}));
        } catch (ApiException e) {
            throw e.status() == HTTP_BAD_REQUEST ? new InputException(String.valueOf(e.getMessage())) : e;
        }
    }

    private static String describe(ReloadReport report) {
        StringBuilder text = new StringBuilder();
        String nodes = String.join(", ", report.applied());
        if (report.changed()) {
            text.append(line("Reloaded " + nodes + " (generation " + report.generation() + ")."));
            List<String> changes = report.changes().isEmpty() ? List.of("no setting changed") : report.changes();
            changes.stream().limit(MAX_CHANGES_SHOWN).forEach(change -> text.append(line("  " + change)));
            if (changes.size() > MAX_CHANGES_SHOWN) {
                text.append(line("  and " + (changes.size() - MAX_CHANGES_SHOWN) + " more, which --json lists"));
            }
            text.append(
                    line("Sessions reset: " + (report.reset().isEmpty() ? "none" : String.join(", ", report.reset()))));
        } else {
            text.append(line("Nothing to change: this configuration already runs on " + nodes + "."));
        }
        report.missed()
                .forEach(name ->
                        text.append(line(name + " did not answer, and will fetch the configuration when it is back.")));
        return text.toString();
    }
}
