package chassis.cli;

import chassis.config.ChassisConfig;
import chassis.config.HostPaths;
import chassis.config.InputException;
import chassis.config.Revision;
import chassis.config.Value;
import chassis.fabric.StartException;
import chassis.fabric.reload.Bootstrap;
import chassis.net.Endpoint;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** All that a node without a file knows. */
final class BootOptions {
    @Option(
            names = "--fabric",
            required = true,
            paramLabel = "ADDRESS:PORT",
            description = "The node's fabric address.")
    private String fabric = "";

    @Option(
            names = {"--neighbour", "--neighbor"},
            required = true,
            split = ",",
            paramLabel = "ADDRESS:PORT",
            description = "A neighbour's fabric address. Give one for each.")
    private List<String> neighbours = new ArrayList<>();

    @Option(
            names = "--state-dir",
            paramLabel = "FOLDER",
            description = "Where to keep state (default: the engine's folder on loopback, and otherwise ./state).")
    private @Nullable Path stateDir;

    @Option(
            names = "--certificates",
            paramLabel = "FOLDER",
            description = "The node's certificates, for a fabric with TLS.")
    private @Nullable Path certificates;

    @Option(names = "--no-tls", description = "Use an address beyond loopback without TLS.")
    private boolean noTls;

    @Option(names = "--token-file", paramLabel = "FILE", description = "The API's token, if the chassis has one.")
    private @Nullable Path tokenFile;

    /** A configuration, and the sentence that says how it came. */
    record Booted(Revision revision, String story) {}

    /** The options with which a node of this chassis, on this host, starts without the file. */
    static List<String> forNode(ChassisConfig chassis, String name) {
        HostPaths paths = HostPaths.of(chassis);
        List<String> options = new ArrayList<>();
        options.add("--fabric=" + chassis.node(name).fabric());
        Set<String> linked = chassis.binding().neighbours(name);
        chassis.nodes().forEach((other, node) -> {
            if (linked.isEmpty() ? !other.equals(name) : linked.contains(other)) {
                options.add("--neighbour=" + node.fabric());
            }
        });
        options.add("--state-dir=" + paths.stateDir());
        options.add(paths.certificates() == null ? "--no-tls" : "--certificates=" + paths.certificates());
        if (paths.tokenFile() != null) {
            options.add("--token-file=" + paths.tokenFile());
        }
        return options;
    }

    /** Waits until an engine has answered. */
    Booted fetch(String name, PrintWriter out) {
        Endpoint address = Value.of("--fabric", fabric).endpoint();
        List<Endpoint> others = neighbours.stream()
                .map(text -> Value.of("--neighbour", text).endpoint())
                .toList();
        boolean loopback = address.address().loopback();
        if (others.contains(address)) {
            throw new InputException("--neighbour " + address + " is the node's own address; give another node's");
        }
        if (noTls && certificates != null) {
            throw new InputException("give --certificates or --no-tls, not both");
        }
        if (!loopback && !noTls && certificates == null) {
            throw new InputException("beyond loopback the fabric needs TLS; give --certificates FOLDER, or --no-tls");
        }
        out.println(name + " asks " + others.stream().map(Endpoint::toString).collect(Collectors.joining(", "))
                + " for its configuration, and waits until an engine answers");
        Bootstrap.Supplied supplied;
        try {
            supplied = new Bootstrap(name, address, others, certificates).fetch();
        } catch (StartException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        }
        Path folder = stateDir != null ? stateDir : Path.of(loopback ? supplied.stateDir() : "state");
        Revision revision = Revision.unpack(supplied.packed(), new HostPaths(folder, tokenFile, certificates));
        if (revision.asksForToken() && tokenFile == null) {
            throw new InputException("the chassis guards its API with a token; give --token-file FILE");
        }
        return new Booted(
                revision,
                name + " has its configuration from " + supplied.answered().get(0) + "; the request went " + name
                        + " > "
                        + String.join(" > ", supplied.asked()) + ", and the answer "
                        + String.join(" > ", supplied.answered()) + " > " + name);
    }
}
