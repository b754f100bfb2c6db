package chassis.lab.netns;

import java.time.Duration;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs ping at 100 a second or a little more, and reads its replies. */
final class Pinger {
    /** Ping sleeps in clock ticks and never catches up, so with 10 ms it would fall short of that rate. */
    private static final String INTERVAL_SECONDS = "0.008";

    private static final Pattern REPLY =
            Pattern.compile("\\[([0-9.]+)] \\d+ bytes from \\S+ icmp_seq=(\\d+) ttl=\\d+ time=([0-9.]+) ms");
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final int SEQUENCES = 1 << 16;

    /**
     * The requests up to the last one that was answered.
     *
     * @param lastReplyMillis the time of day
     */
    record Tally(int sent, int lost, double perSecond, double longestMillis, long lastReplyMillis) {}

    private final Host.Running ping;

    Pinger(Host host, String from, String to) {
        ping = host.start(Program.PING, "-n", "-D", "-i", INTERVAL_SECONDS, "-I", from, to);
    }

    /** Whether a reply comes from now on, which shows that the tally reaches to this moment. */
    boolean answeredNow() {
        long nowMillis = System.currentTimeMillis();
        return Patience.within(PATIENCE, () -> tally(ping.output()).lastReplyMillis >= nowMillis);
    }

    Tally stop() {
        return tally(ping.stop());
    }

    static Tally tally(String output) {
        BitSet answered = new BitSet();
        double firstSeconds = 0;
        double lastSeconds = 0;
        double longestMillis = 0;
        Matcher reply = REPLY.matcher(output);
        while (reply.find()) {
            lastSeconds = Double.parseDouble(reply.group(1));
            firstSeconds = answered.isEmpty() ? lastSeconds : firstSeconds;
            int sequence = Integer.parseInt(reply.group(2));
            int wraps = Math.max(0, Math.floorDiv(answered.length() - sequence + SEQUENCES / 2, SEQUENCES));
            answered.set(sequence + wraps * SEQUENCES);
            longestMillis = Math.max(longestMillis, Double.parseDouble(reply.group(3)));
        }
        int sent = Math.max(0, answered.length() - 1);
        double perSecond = lastSeconds > firstSeconds ? (sent - 1) / (lastSeconds - firstSeconds) : 0;
        return new Tally(sent, sent - answered.cardinality(), perSecond, longestMillis, (long) (1000 * lastSeconds));
    }
}
