package chassis.cli;

import static chassis.cli.Displays.line;

import chassis.api.ApiException;
import chassis.fabric.status.ConfigurationStatus;
import com.fasterxml.jackson.core.type.TypeReference;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;

/** {@code show configuration}. */
final class ConfigurationTopic implements Topic {
    @Override
    public String name() {
        return "configuration";
    }

    @Override
    public List<Usage> usage() {
        return List.of(new Usage("", "whether every node, and its file, agrees with the chassis"));
    }

    @Override
    public void show(Showing showing) {
        showing.takesAtMost(0);
        showing.print(ask(showing), status -> nodes(showing, status));
    }

    /** For the foot of another topic; empty when all is well. */
    static String footnote(Showing showing) {
        try {
            return remarks(ask(showing));
        } catch (ApiException e) {
            // The nodes of a scenario in one JVM have no files to agree on.
            return "";
        }
    }

    private static ConfigurationStatus ask(Showing showing) {
        return showing.remote().ask(api -> api.get("configuration", new TypeReference<ConfigurationStatus>() {}));
    }

    private static String nodes(Showing showing, ConfigurationStatus status) {
        Table table = new Table("Node", "Runs", "Generation", "File");
        new TreeMap<>(status.nodes())
                .forEach((name, node) -> table.row(
                        name,
                        node.agrees() ? "the chassis's" : "another",
                        node.generation(),
                        Objects.requireNonNullElse(node.file(), "none; from an engine")));
        showing.chassis().nodes().keySet().stream()
                .filter(name -> !status.nodes().containsKey(name))
                .forEach(name -> table.row(name, "not heard", null, null));
        return line("Configuration: generation " + status.generation() + ", "
                        + (status.agreed() ? "the nodes agree" : "the nodes disagree"))
                + "\n" + table + remarks(status);
    }

    private static String remarks(ConfigurationStatus status) {
        StringBuilder text = new StringBuilder();
        new TreeMap<>(status.nodes()).forEach((name, node) -> {
            if (!node.agrees()) {
                text.append(line(name + " disagrees with the chassis: " + node.disagreement()));
            }
            if (node.fileDiffers() != null) {
                text.append(line(
                        "The file of " + name + " differs from the configuration that it runs: " + node.fileDiffers()));
            }
        });
        return text.isEmpty() ? "" : "\n" + text;
    }
}
