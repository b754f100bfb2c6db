package chassis.rip;

import chassis.net.IpAddress;
import java.time.Duration;
import java.util.List;

/**
 * What one RIP instance is configured with.
 *
 * @param port the UDP port that it sends from, and that the routers on its interfaces use
 * @param update the time between periodic updates. Their jitter and the pause between triggered ones scale with it.
 */
public record RipSettings(
        int port,
        Duration update,
        Duration timeout,
        Duration garbage,
        int redistributeMetric,
        int redistributeTag,
        List<CircuitSettings> circuits) {
    public static final int PORT = 520;
    public static final IpAddress GROUP = IpAddress.parse("224.0.0.9");
    public static final int INFINITY = 16;

    /** The size of the table, including the routes that await garbage collection. */
    public static final int MAX_ROUTES = 25_000;

    /** Leaves room for the neighbours' routes, however many are redistributed. */
    public static final int MAX_REDISTRIBUTED = 20_000;
}
