package chassis.fabric;

import chassis.fabric.status.UnavailableException;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** The ways to put a {@link Question}: to one node, to several, or until an order has had its effect. */
final class Inquiry {

    /** For a node that may have died so recently that it still counts as alive. */
    private static final Duration SHORT_PATIENCE = Duration.ofSeconds(1);

    private static final Executor AFTER_A_PAUSE =
            CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS, Runnable::run);

    private final Fabric fabric;

    Inquiry(Fabric fabric) {
        this.fabric = fabric;
    }

    <A extends Answer> CompletionStage<A> ask(String node, Question question, Class<A> type) {
        return ask(node, question, type, FabricView.PATIENCE);
    }

    <A extends Answer> CompletionStage<A> askBriefly(String node, Question question, Class<A> type) {
        return ask(node, question, type, SHORT_PATIENCE);
    }

    /** The answers by node, without the nodes that are silent or refuse. */
    <A extends Answer> CompletionStage<Map<String, A>> askEach(
            Collection<String> nodes, Question question, Class<A> type) {
        Map<String, A> answers = new ConcurrentSkipListMap<>();
        return CompletableFuture.allOf(nodes.stream()
                        .map(node -> askBriefly(node, question, type)
                                .thenAccept(answer -> answers.put(node, answer))
                                .toCompletableFuture())
                        .toArray(CompletableFuture<?>[]::new))
                .handle((done, silent) -> answers);
    }

    /** Repeats an attempt until it has a result. If that takes too long, it fails with the complaint. */
    static <T> CompletionStage<T> await(Supplier<CompletionStage<Optional<T>>> attempt, String complaint) {
        return await(attempt, complaint, SteadyTime.nowMillis() + FabricView.PATIENCE.toMillis());
    }

    private static <T> CompletionStage<T> await(
            Supplier<CompletionStage<Optional<T>>> attempt, String complaint, long deadlineMillis) {
        return attempt.get().thenCompose(result -> {
            if (result.isPresent()) {
                return CompletableFuture.completedFuture(result.get());
            }
            if (SteadyTime.nowMillis() > deadlineMillis) {
                throw new UnavailableException(complaint);
            }
            return CompletableFuture.runAsync(() -> {}, AFTER_A_PAUSE)
                    .thenCompose(paused -> await(attempt, complaint, deadlineMillis));
        });
    }

    private <A extends Answer> CompletionStage<A> ask(
            String node, Question question, Class<A> type, Duration patience) {
        return fabric.ask(node, question, patience).handle((answer, failure) -> {
            if (failure != null) {
                throw new UnavailableException(node + " does not answer");
            }
            if (answer instanceof Answer.Refusal refusal) {
                throw new UnavailableException(refusal.reason());
            }
            return type.cast(answer);
        });
    }
}
