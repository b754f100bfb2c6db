package chassis.lab.bench.peer;

import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.lab.model.PrefixKey;
import chassis.net.ByteWriter;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;

/**
 * The churn. Each step announces a new host route, the beacon, whose way to the sinks is timed, and withdraws a route
 * of the table until half of them are gone.
 */
public final class Beacons {
    /** No table of a benchmark has a route in here. */
    public static final Prefix RANGE = Prefix.parse("100.64.0.0/10");

    private final List<Caller> feeders;
    private final long[] victims;
    private final int firstId;
    private final PathAttributes path = PathAttributes.of(Seat.nextHop(0, Family.IPV4), Seat.asn(0));
    private final UpdateWriter writer = new UpdateWriter(Family.IPV4, true);
    private final LongArrayList sentNanos = new LongArrayList();
    private final ByteWriter changes = new ByteWriter();
    private long longestNanos;

    Beacons(List<Caller> feeders, WantedTable table) {
        this.feeders = feeders;
        victims = table.ipv4Prefixes();
        firstId = table.limit();
    }

    /** The first feeder announces, and all withdraw. */
    void step() {
        int number = sentNanos.size();
        if (number < victims.length / 2) {
            writer.add(PrefixKey.high(victims[number]), 0, PrefixKey.length(victims[number]), null);
        }
        byte[] withdrawal = writer.finish();
        writer.announce(new Prefix(IpAddress.ipv4(RANGE.address().ipv4Bits() + number), Family.IPV4.bits()), path);
        byte[] both = new ByteWriter().bytes(writer.finish()).bytes(withdrawal).toArray();
        changes.bytes(both);
        sentNanos.add(System.nanoTime());
        for (int i = 0; i < feeders.size(); i++) {
            feeders.get(i).say(ByteBuffer.wrap(i == 0 ? both : withdrawal));
        }
    }

    /** The UPDATEs since the last call. */
    byte[] takeChanges() {
        byte[] taken = changes.toArray();
        changes.clear();
        return taken;
    }

    int count() {
        return sentNanos.size();
    }

    void arrived(int id, long nanos) {
        if (id >= firstId) {
            longestNanos = Math.max(longestNanos, nanos - sentNanos.getLong(id - firstId));
        }
    }

    /** The longest that a beacon has taken to a sink since the last call. */
    Duration takeLongestStall() {
        Duration longest = Duration.ofNanos(longestNanos);
        longestNanos = 0;
        return longest;
    }
}
