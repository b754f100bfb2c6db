package chassis.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.javadsl.Behaviors;
import chassis.engine.control.Checkpoint;
import chassis.redundancy.Change;
import chassis.redundancy.LogEntry;
import chassis.redundancy.Position;
import chassis.redundancy.Term;
import chassis.testing.Await;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointSpoolTest {
    private static final Term TERM = new Term(1, "re0");

    private ActorTestKit kit;

    @AfterEach
    void stop() {
        kit.shutdownTestKit();
    }

    @Test
    void theEntriesAreSplitLikeTheSessionsAndComeBackInOrder(@TempDir Path folder) {
        List<String> problems = new ArrayList<>();
        StoreFiles files = new StoreFiles(folder, "re0", (kind, subject, text) -> problems.add(text));
        kit = ActorTestKit.create(files.settings());
        CompletableFuture<CheckpointParts> made = new CompletableFuture<>();
        kit.spawn(Behaviors.setup(context -> {
            made.complete(new CheckpointParts(context, files));
            return Behaviors.empty();
        }));
        CheckpointParts parts = made.join();
        TestProbe<CheckpointStore.Save> store = kit.createTestProbe();
        CheckpointSpool spool = new CheckpointSpool(parts, store.ref()::tell, files, Runnable::run);
        assertThat(spool.busy()).as("before the recovery").isTrue();
        parts.resumeAt(0);

        byte[] bytes = new byte[600_000];
        List<LogEntry> entries = LongStream.rangeClosed(1, 6)
                .mapToObj(n -> new LogEntry(new Position(TERM, n, n), List.of(new Change.Inbound(n, bytes))))
                .toList();
        spool.add(List.of(new Change.Inbound(0, bytes)));
        spool.finish(Position.START, List.of(new Change.Closed(0)), entries);
        CheckpointStore.Save save = store.receiveMessage(Duration.ofMinutes(1));

        Checkpoint rest = save.data().checkpoint();
        List<Checkpoint.Part> read = parts.read(save.data()).toList();
        assertThat(read).map(part -> part.sessions().size()).containsExactly(2, 0, 0);
        assertThat(Stream.concat(read.stream().flatMap(part -> part.entries().stream()), rest.entries().stream()))
                .map(entry -> entry.position().sequence())
                .containsExactly(1L, 2L, 3L, 4L, 5L, 6L);
        assertThat(rest.end().sequence()).isEqualTo(6);
        assertThat(spool.busy()).isTrue();
        save.done().complete(null);
        Await.until("the spool takes the next checkpoint", () -> !spool.busy());
        assertThat(problems).isEmpty();
    }
}
