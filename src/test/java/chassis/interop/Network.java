package chassis.interop;

import chassis.api.Json;
import chassis.testing.Launcher;
import chassis.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A chassis of two engines and a card, and its peers, each in a namespace on one bridge. */
final class Network implements AutoCloseable {
    private static final String CONFIGURATION = """
            common { import = all, export = all, hold-time = 6s, connect-retry = 1s }
            chassis {
              asn = %d, router-id = %s
              engines.re0 { fabric = "127.0.0.1:25520", api = "127.0.0.1:8520" }
              engines.re1 { fabric = "127.0.0.1:25521", api = "127.0.0.1:8521" }
              line-cards.lc0 { fabric = "127.0.0.1:25530", api = "127.0.0.1:8530", %s }
              redundancy.checkpoint-interval = 1s
            %s
            }
            """;

    private final Path folder;
    private final String card;
    private final Namespace router;
    private final List<Namespace> hosts = new ArrayList<>();
    private final List<String> peers = new ArrayList<>();

    Network(Path folder) throws IOException {
        this(folder, "bgp-listen = \"" + Daemon.CHASSIS_ADDRESS + ":179\"");
        router.bridge(Daemon.CHASSIS_ADDRESS);
    }

    /** With these settings for the card, and no link yet. */
    Network(Path folder, String card) throws IOException {
        Needs.root();
        Needs.program("curl", "curl");
        this.folder = folder;
        this.card = card;
        router = new Namespace();
    }

    /** The namespace of the chassis's nodes. */
    Namespace router() {
        return router;
    }

    /** Another namespace, which ends with the network. */
    Namespace host() throws IOException {
        hosts.add(new Namespace());
        return hosts.get(hosts.size() - 1);
    }

    /** Writes the configuration, with these further lines in its chassis block. */
    void configure(String lines) throws IOException {
        Files.writeString(
                folder.resolve("chassis.conf"),
                CONFIGURATION.formatted(Daemon.CHASSIS_ASN, Daemon.CHASSIS_ADDRESS, card, lines));
    }

    /** Starts a daemon, and makes it a peer of the chassis with these further settings. */
    <D extends Daemon> D attach(String name, Function<Host, D> kind, String settings) throws IOException {
        int number = hosts.size() + 2;
        Host host =
                new Host(host(), Files.createDirectory(folder.resolve(name)), "198.18.0." + number, 65_000 + number);
        router.attach("peer" + number, host.namespace(), host.address());
        peers.add("  bgp.peers.%s = ${common} { address = %s, asn = %d, %s }\n"
                .formatted(name, host.address(), host.asn(), settings));
        configure(String.join("", peers));
        D daemon = kind.apply(host);
        daemon.start();
        return daemon;
    }

    /** Runs a node in a process of its own. */
    void start(String node) throws IOException {
        router.spawn(folder.resolve(node + ".log"), command("node", node));
    }

    /** SIGKILL, from outside the chassis. */
    void kill(String node) throws IOException {
        String pid =
                Files.readString(folder.resolve("state").resolve(node + ".pid")).split(" ")[0];
        ProcessHandle process = ProcessHandle.of(Long.parseLong(pid)).orElseThrow();
        process.destroyForcibly();
        process.onExit().join();
    }

    /** What a command prints. */
    String chassis(String words) throws IOException {
        return router.run(command(words.split(" ")));
    }

    /** Asks the card's API, which costs far less than a command's JVM. */
    JsonNode get(String route) throws IOException {
        return Json.MAPPER.readTree(router.run(
                "curl",
                "--silent",
                "--show-error",
                "--fail",
                "--noproxy",
                "*",
                "http://127.0.0.1:8530/api/v1/" + route));
    }

    /** The prefixes in the card's table. */
    List<String> forwarded() throws IOException {
        return get("forwarding").findValuesAsText("prefix");
    }

    @Override
    public void close() {
        hosts.forEach(Namespace::close);
        router.close();
    }

    private Object[] command(String... arguments) {
        return Stream.concat(Launcher.commandLine(arguments).stream(), Stream.of("-c", folder.resolve("chassis.conf")))
                .toArray();
    }
}
