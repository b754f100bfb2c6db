package chassis.lab.peer;

import chassis.bgp.wire.PathAttributes;
import chassis.lab.model.Changes;
import chassis.lab.model.PrefixKey;
import chassis.mrt.MrtException;
import chassis.mrt.MrtReader;
import chassis.mrt.MrtRoute;
import chassis.net.Family;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The IPv4 changes of an update file, with their times. One peer plays it, and any thread may ask how far it is. */
public final class Replay {
    public static final int MAX_CHANGES = 2_000_000;
    public static final Duration LONGEST = Duration.ofDays(1);

    private static final int CHANGES_PER_WRITE = 2000;

    private final double speed;
    private final Changes recorded = new Changes(true);

    /** Never decreasing, though a collector's clock may step back. */
    private final LongArrayList timesMillis = new LongArrayList();

    private long startMillis;
    private long unusable;
    private volatile int played;

    private Replay(double speed) {
        this.speed = speed;
    }

    /** Reads the file, or throws an {@link chassis.config.InputException} that names the plan's line. */
    public static Replay read(ReplayPlan plan, PathGenerator paths, Consumer<String> warnings) {
        Replay replay = new Replay(plan.speed());
        Map<PathAttributes, Optional<PathAttributes>> relayed = new HashMap<>();
        try {
            MrtReader.Outcome outcome = MrtReader.read(plan.file(), route -> {
                if (plan.peer() != null && !plan.peer().equals(route.peer().address())) {
                    return;
                }
                if (replay.recorded.size() == MAX_CHANGES) {
                    throw plan.source()
                            .error("the file has more than the limit of " + MAX_CHANGES
                                    + " changes; choose one recorded peer with mrt-peer");
                }
                PathAttributes attributes = route.attributes();
                replay.add(
                        route,
                        attributes == null
                                ? null
                                : relayed.computeIfAbsent(attributes, key -> RecordedFeed.relayed(key, paths))
                                        .orElse(null));
            });
            outcome.warnings().forEach(warnings);
        } catch (MrtException e) {
            throw plan.source().error(String.valueOf(e.getMessage()));
        }
        if (replay.recorded.size() == 0) {
            throw plan.source()
                    .error(plan.file() + " has no IPv4 change" + (plan.peer() == null ? "" : " from " + plan.peer()));
        }
        if (replay.duration().compareTo(LONGEST) > 0) {
            throw plan.source().error("at this speed the replay would pass the limit of a day; raise replay-speed");
        }
        if (replay.unusable > 0) {
            warnings.accept(plan.file() + ": changes left out of the replay because they are IPv6 or their attributes"
                    + " cannot be sent: " + replay.unusable);
        }
        return replay;
    }

    /** How long it takes if the chassis keeps up. */
    public Duration duration() {
        return Duration.ofMillis(dueMillis(recorded.size() - 1));
    }

    public boolean done() {
        return played == recorded.size();
    }

    public String progress() {
        return String.format(Locale.ROOT, "has replayed %,d of %,d changes", played, recorded.size());
    }

    void start(long nowMillis) {
        startMillis = nowMillis;
    }

    boolean due(long nowMillis) {
        return !done() && dueMillis(played) <= nowMillis - startMillis;
    }

    /** Makes some of the changes that are due. One that leaves the feed as it was is not sent. */
    Changes advance(Feed feed, long nowMillis) {
        Changes changes = new Changes(true);
        for (int taken = 0; taken < CHANGES_PER_WRITE && due(nowMillis); taken++) {
            int next = played;
            feed.change(
                    feed.placeOf(recorded.prefixes().getLong(next)),
                    recorded.attributes().get(next),
                    changes);
            played = next + 1;
        }
        return changes;
    }

    private long dueMillis(int change) {
        return (long) ((timesMillis.getLong(change) - timesMillis.getLong(0)) / speed);
    }

    /** An announcement that cannot be sent still ends the route that it replaced. */
    private void add(MrtRoute route, @Nullable PathAttributes attributes) {
        boolean ipv4 = route.prefix().family() == Family.IPV4;
        unusable += !ipv4 || (attributes == null && !route.withdrawn()) ? 1 : 0;
        if (ipv4) {
            recorded.add(PrefixKey.of(route.prefix()), attributes);
            timesMillis.add(Math.max(route.timeMillis(), timesMillis.isEmpty() ? 0 : timesMillis.topLong()));
        }
    }
}
