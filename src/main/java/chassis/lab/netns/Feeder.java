package chassis.lab.netns;

import chassis.lab.host.LabException;
import chassis.lab.host.Pause;
import chassis.lab.peer.Monologue;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Pours a feed into BIRD, which passes it on as it comes. Even a small feed takes some seconds, and its last tenth
 * waits for the fault, so the fault always finds it in flight.
 */
final class Feeder {
    private static final Duration LEAST_TIME = Duration.ofSeconds(3);

    /** Joins its input to BIRD's port, from within BIRD's namespace. */
    private static final String RELAY = "exec cat >\"/dev/tcp/127.0.0.1/$1\"";

    private final CompletableFuture<Void> released = new CompletableFuture<>();

    Feeder(Host bird, Monologue feed) {
        Process relay = bird.start(Program.BASH, "-c", RELAY, "feeder", BirdRouter.FEED_PORT)
                .process();
        var unused = Pause.inBackground("feeder", () -> pour(feed.parts(), relay.getOutputStream()));
    }

    void release() {
        released.complete(null);
    }

    /** The pipe stays open, and with it the session. */
    private void pour(List<byte[]> parts, OutputStream pipe) {
        try {
            for (int i = 0; i < parts.size(); i++) {
                if (i == parts.size() * 9 / 10) {
                    released.join();
                }
                pipe.write(parts.get(i));
                pipe.flush();
                Pause.of(LEAST_TIME.dividedBy(parts.size()));
            }
        } catch (IOException e) {
            throw new LabException("BIRD has stopped taking the feed: " + e.getMessage());
        }
    }
}
