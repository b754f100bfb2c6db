package chassis.lab.bench.router;

import chassis.lab.netns.Crew;
import chassis.lab.netns.Sandbox;
import chassis.lab.process.Usage;
import chassis.net.Endpoint;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A router that is one process, and whose answer to a failure is graceful restart. */
final class Daemon implements Router {
    private static final String NAME = "daemon";
    private static final Duration START = Duration.ofMinutes(3);
    private static final int PROBE_MILLIS = 1000;

    private final Sandbox sandbox;
    private final Crew crew;
    private final Endpoint listen;
    private final List<String> command;
    private final List<String> restartOptions;

    /** The command runs in the sandbox's folder, since the path of a control socket must be short. */
    Daemon(Sandbox sandbox, Wiring wiring, List<String> command, List<String> restartOptions) {
        this.sandbox = sandbox;
        this.command = command;
        this.restartOptions = restartOptions;
        crew = new Crew(sandbox);
        listen = wiring.listen();
    }

    @Override
    public void start() throws IOException {
        launch(List.of());
        await("it takes calls", START, this::refusesStranger);
    }

    @Override
    public void awaitProtected(int sessions) {
        // It has no standby to wait for.
    }

    @Override
    public void kill() throws IOException {
        crew.kill(NAME);
        launch(restartOptions);
    }

    @Override
    public void repair() {
        // It was started again with the kill.
    }

    @Override
    public Map<String, Usage> usage() {
        return Map.of(NAME, Usage.of(crew.pid(NAME)));
    }

    @Override
    public void await(String what, Duration limit, BooleanSupplier condition) {
        crew.await(what, limit, condition);
    }

    private void launch(List<String> options) throws IOException {
        List<String> words = Stream.concat(command.stream(), options.stream()).toList();
        crew.start(NAME, new ProcessBuilder(words).directory(sandbox.file("").toFile()));
    }

    /** It may listen before it has read its configuration, but it hangs up on an unknown address only afterwards. */
    private boolean refusesStranger() {
        try (Socket socket = new Socket()) {
            socket.setSoTimeout(PROBE_MILLIS);
            socket.connect(listen.toSocketAddress(), PROBE_MILLIS);
            return socket.getInputStream().read() < 0;
        } catch (IOException notYet) {
            return false;
        }
    }
}
