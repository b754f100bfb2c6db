package chassis.lab.host;

import chassis.api.ApiException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Looks again and again, until something is so or the limit has passed. A node that gives no answer means "not yet". */
public record Polling(Duration limit, Duration interval) {

    /** Whether the condition came to hold. */
    public boolean reaches(BooleanSupplier condition) {
        return reaches(condition, () -> false);
    }

    /** The same, but it gives up early if waiting has become hopeless. */
    public boolean reaches(BooleanSupplier condition, BooleanSupplier hopeless) {
        return outlast(() -> condition.getAsBoolean() ? Optional.empty() : Optional.of("not yet"), hopeless)
                .isEmpty();
    }

    /** Waits until there is no obstacle, and otherwise gives the last one. */
    public Optional<String> outlast(Supplier<Optional<String>> obstacle) {
        return outlast(obstacle, () -> false);
    }

    /** The same, but it gives up early if waiting has become hopeless. */
    public Optional<String> outlast(Supplier<Optional<String>> obstacle, BooleanSupplier hopeless) {
        long deadlineNanos = System.nanoTime() + limit.toNanos();
        while (true) {
            Optional<String> found = look(obstacle);
            if (found.isEmpty() || hopeless.getAsBoolean() || System.nanoTime() - deadlineNanos >= 0) {
                return found;
            }
            Pause.of(interval);
        }
    }

    private static Optional<String> look(Supplier<Optional<String>> obstacle) {
        try {
            return obstacle.get();
        } catch (ApiException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }
}
