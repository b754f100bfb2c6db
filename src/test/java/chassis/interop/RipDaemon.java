package chassis.interop;

import java.io.IOException;
import java.time.Instant;
import java.util.Map;

/** A router that speaks RIP on its interface {@code wire}, and times a route out after {@link #TIMEOUT_SECONDS}. */
interface RipDaemon {
    int TIMEOUT_SECONDS = 6;

    void start() throws IOException;

    void announce(String prefix) throws IOException;

    void withdraw(String prefix) throws IOException;

    /** The prefixes that it has from RIP, each with the time since which it has had it without a break. */
    Map<String, Instant> learned() throws IOException;

    /** By its own counters or its own log. */
    long packetsRejected() throws IOException;
}
