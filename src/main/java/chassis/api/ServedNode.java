package chassis.api;

import chassis.config.ChassisConfig;
import chassis.config.Units;
import chassis.fabric.ChassisView;
import chassis.fabric.status.UnavailableException;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;

/** The node whose API this is, as its routes see it. */
record ServedNode(String name, Supplier<ChassisConfig> configuration, ChassisView view, FaultInjector faults) {
    private static final Duration PATIENCE = Duration.ofSeconds(14);

    /** The configuration in force. A route asks for it each time. */
    ChassisConfig chassis() {
        return configuration.get();
    }

    /** Blocks until the chassis answers. */
    <T> T ask(Function<ChassisView, CompletionStage<T>> question) {
        return await(question.apply(view));
    }

    static <T> T await(CompletionStage<T> answer) {
        try {
            return answer.toCompletableFuture().get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnavailableException unavailable) {
                throw unavailable;
            }
            throw new IllegalStateException(e);
        } catch (TimeoutException e) {
            throw new UnavailableException("the chassis gave no answer within " + Units.duration(PATIENCE));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("this node is stopping");
        }
    }
}
