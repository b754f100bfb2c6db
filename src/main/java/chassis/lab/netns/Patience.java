package chassis.lab.netns;

import chassis.lab.host.LabException;
import chassis.lab.host.Polling;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Waits for a condition. A node that gives no answer means "not yet". */
final class Patience {
    private static final Duration INTERVAL = Duration.ofMillis(50);

    private Patience() {}

    static void until(String what, Duration limit, BooleanSupplier condition) {
        if (!within(limit, condition)) {
            throw new LabException("gave up after " + limit.toSeconds() + " s of waiting until " + what);
        }
    }

    static boolean within(Duration limit, BooleanSupplier condition) {
        return new Polling(limit, INTERVAL).reaches(condition);
    }
}
