package chassis.interop;

import chassis.testing.Needs;
import chassis.testing.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A network namespace and the programs in it. They end with {@link #close}, or by themselves after five minutes. */
final class Namespace implements AutoCloseable {
    private final Process holder;
    private final List<Process> daemons = new ArrayList<>();

    Namespace() throws IOException {
        // The line shows that the namespace exists. Then cat holds it for as long as this JVM holds the pipe.
        holder = new ProcessBuilder("unshare", "--net", "sh", "-c", "echo made; exec cat").start();
        Needs.that("made".equals(holder.inputReader().readLine()), "the right to make network namespaces");
        ip("link set lo up");
    }

    /** Makes the bridge that other namespaces are attached to. */
    void bridge(String address) throws IOException {
        ip("link add lan type bridge");
        ip("address add " + address + "/24 dev lan");
        ip("link set lan up");
    }

    void attach(String link, Namespace other, String address) throws IOException {
        ip("link add " + link + " type veth peer name wire netns " + other.holder.pid());
        ip("link set " + link + " master lan up");
        other.ip("address add " + address + "/24 dev wire");
        other.ip("link set wire up");
    }

    /** A link with just these two ends. */
    void wire(String link, String ownAddress, Namespace other, String address) throws IOException {
        ip("link add " + link + " type veth peer name wire netns " + other.holder.pid());
        ip("address add " + ownAddress + "/24 dev " + link);
        ip("link set " + link + " up");
        other.ip("address add " + address + "/24 dev wire");
        other.ip("link set wire up");
    }

    String run(Object... command) throws IOException {
        return Output.of(inside(Stream.of(command))).success();
    }

    void spawn(Path log, Object... command) throws IOException {
        List<String> limited = inside(Stream.concat(Stream.of("timeout", "--signal=KILL", "5m"), Stream.of(command)));
        daemons.add(new ProcessBuilder(limited)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start());
    }

    /** Sends SIGKILL to what was spawned here. */
    void killPrograms() {
        for (Process daemon : daemons) {
            daemon.descendants().forEach(ProcessHandle::destroyForcibly);
            daemon.destroyForcibly().onExit().join();
        }
        daemons.clear();
    }

    @Override
    public void close() {
        killPrograms();
        holder.destroyForcibly();
    }

    void ip(String arguments) throws IOException {
        run(Stream.concat(Stream.of(Needs.program("ip", "iproute2")), Stream.of(arguments.split(" ")))
                .toArray());
    }

    private List<String> inside(Stream<Object> command) {
        return Stream.concat(Stream.of("nsenter", "--net", "--target", holder.pid()), command)
                .map(String::valueOf)
                .toList();
    }
}
