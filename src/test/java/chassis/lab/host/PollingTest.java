package chassis.lab.host;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.api.ApiException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class PollingTest {
    private static final Polling PATIENT = new Polling(Duration.ofMinutes(1), Duration.ZERO);

    private final AtomicInteger looks = new AtomicInteger();

    @Test
    void looksUntilTheConditionHolds() {
        assertThat(PATIENT.reaches(() -> looks.incrementAndGet() == 3)).isTrue();
        assertThat(looks).hasValue(3);
    }

    @Test
    void givesUpAsSoonAsItIsHopeless() {
        assertThat(PATIENT.reaches(() -> looks.incrementAndGet() == 3, () -> looks.get() == 2))
                .isFalse();
        assertThat(looks).hasValue(2);
    }

    @Test
    void aSilentNodeIsTheObstacleAtTheLimit() {
        Polling hasty = new Polling(Duration.ZERO, Duration.ZERO);
        assertThat(hasty.outlast(() -> {
                    throw new ApiException(ApiException.SILENT, "no answer");
                }))
                .contains("no answer");
    }
}
