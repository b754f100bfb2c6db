package chassis.tcp;

import java.util.EnumMap;
import java.util.Map;

/** What a host has received, sent and dropped. */
public final class TcpCounters {
    private final Map<Drop, Long> drops = new EnumMap<>(Drop.class);

    long received;
    long sent;
    long retransmitted;
    long cookiesSent;

    public long received() {
        return received;
    }

    public long sent() {
        return sent;
    }

    public long retransmitted() {
        return retransmitted;
    }

    public long cookiesSent() {
        return cookiesSent;
    }

    public long dropped(Drop reason) {
        return drops.getOrDefault(reason, 0L);
    }

    public void drop(Drop reason) {
        drop(reason, 1);
    }

    public void drop(Drop reason, int count) {
        drops.merge(reason, (long) count, Long::sum);
    }
}
