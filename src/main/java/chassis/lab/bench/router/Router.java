package chassis.lab.bench.router;

import chassis.lab.process.Usage;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** A router under test, whose processes end with its sandbox. */
public interface Router {
    /** Starts it, and waits until it takes calls. */
    void start() throws IOException;

    /** Waits until it is as well prepared for a failure as it can be with so many established sessions. */
    void awaitProtected(int sessions);

    /** Sends SIGKILL to the process that runs BGP. One that has no standby is started again at once. */
    void kill() throws IOException;

    /** Starts the killed process again, unless that has been done. */
    void repair() throws IOException;

    /** What each of its processes has used, by its role. */
    Map<String, Usage> usage();

    /** Gives up at once if one of its processes ends by itself. */
    void await(String what, Duration limit, BooleanSupplier condition);
}
