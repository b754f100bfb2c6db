package chassis.cli;

import chassis.config.ChassisConfig;
import chassis.config.InputException;
import chassis.config.Text;
import chassis.fabric.ChassisView;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chassis show}. */
@Command(
        name = "show",
        description = "Show the state of a running chassis.",
        sortOptions = false,
        modelTransformer = ShowCommand.Footer.class)
final class ShowCommand implements Runnable {
    private static final List<Topic> TOPICS = List.of(
            new RedundancyTopic(),
            new BgpTopic(),
            new TcpTopic(),
            new RouteTopic(),
            new ForwardingTopic(),
            new PortsTopic(),
            new RipTopic(),
            new BindingsTopic(),
            new InterfacesTopic(),
            new ConfigurationTopic(),
            new EventsTopic());

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "TOPIC", description = "One of those below, or the start of one.")
    private String topic;

    @Parameters(index = "1..*", paramLabel = "DETAIL", description = "As the topic takes it.")
    private List<String> words = new ArrayList<>();

    @Option(names = "--json", description = "Print the API's JSON instead of a table.")
    private boolean json;

    @Option(
            names = "--limit",
            paramLabel = "ROWS",
            description = "How many routes or events (default: 100; at most 1000).")
    private int limit = 100;

    @Option(names = "--stale", description = "With route: list the stale paths.")
    private boolean stale;

    @Option(names = "--after", paramLabel = "PREFIX", description = "With a peer's routes: go on behind this prefix.")
    private @Nullable String after;

    @Option(names = "--card", paramLabel = "CARD", description = "Which line card (default: the first by name).")
    private @Nullable String card;

    @Option(names = "--node", paramLabel = "NODE", description = "Ask this node (default: any that answers).")
    private @Nullable String node;

    @Mixin
    private ConfigOption config;

    @Override
    public void run() {
        if (limit < 1 || limit > ChassisView.MAX_ROWS) {
            throw new InputException("--limit must be from 1 to " + ChassisView.MAX_ROWS);
        }
        Topic chosen = topic();
        if (stale && (!words.isEmpty() || !(chosen instanceof RouteTopic))) {
            throw new InputException("--stale lists the whole table's stale paths; write ./chassis show route --stale");
        }
        if (after != null && (words.size() != 3 || !(chosen instanceof BgpTopic))) {
            throw new InputException("--after goes with show bgp peer PEER received, or advertised");
        }
        ChassisConfig chassis = config.read().chassis();
        Remote remote = node == null ? new Remote(chassis) : new Remote(chassis).only(node);
        PrintWriter out = spec.commandLine().getOut();
        chosen.show(new Showing(chosen.name(), words, chassis, remote, limit, stale, after, card, json, out));
    }

    /** As on a router's command line, the start of a word will do. */
    private Topic topic() {
        String typed = topic.toLowerCase(Locale.ROOT);
        List<Topic> matches = TOPICS.stream()
                .filter(known -> (known.name() + "s").startsWith(typed))
                .toList();
        if (matches.size() != 1) {
            List<String> names = TOPICS.stream().map(Topic::name).toList();
            throw new InputException("cannot show " + Text.quoted(topic) + "; " + Text.suggestion(typed, names));
        }
        return matches.get(0);
    }

    /** Lists the topics in the help. */
    static final class Footer implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            List<String> lines = new ArrayList<>(List.of("", "Topics:"));
            for (Topic topic : TOPICS) {
                for (Topic.Usage usage : topic.usage()) {
                    lines.add(String.format("  %-26s%s", topic.name() + " " + usage.words(), usage.shows()));
                }
            }
            command.usageMessage().footer(lines.toArray(String[]::new));
            return command;
        }
    }
}
