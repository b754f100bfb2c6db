package chassis.lab.peer;

import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.lab.model.PrefixKey;
import chassis.mrt.MrtException;
import chassis.mrt.MrtReader;
import chassis.mrt.MrtRoute;
import chassis.net.Family;
import chassis.net.Interner;
import chassis.net.IpAddress;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes a table of the last word that an MRT file has on each IPv4 prefix. */
public final class RecordedFeed {
    private final Long2IntOpenHashMap table = new Long2IntOpenHashMap();
    private final Interner<PathAttributes> shared = new Interner<>();
    private final @Nullable IpAddress source;
    private final int limit;
    private long unusable;
    private long surplus;

    private RecordedFeed(@Nullable IpAddress source, int limit) {
        this.source = source;
        this.limit = limit;
    }

    /**
     * Reads the file.
     *
     * @param source the recorded peer whose routes to take; null for all
     * @param limit the most prefixes to take
     */
    public static Feed read(
            Path file, @Nullable IpAddress source, int limit, PathGenerator paths, Consumer<String> warnings)
            throws MrtException {
        RecordedFeed recorded = new RecordedFeed(source, limit);
        MrtReader.read(file, recorded::take).warnings().forEach(warnings);
        Feed feed = recorded.toFeed(paths);
        if (recorded.unusable > 0) {
            warnings.accept(file + ": routes left out because they are IPv6 or their attributes cannot be sent: "
                    + recorded.unusable);
        }
        if (recorded.surplus > 0 && limit == Feed.MAX_ROUTES) {
            warnings.accept(file + ": routes left out because a peer holds at most " + limit + ": " + recorded.surplus);
        }
        return feed;
    }

    /** Recorded attributes as the peer sends them, if they leave room for the chassis's own AS too. */
    static Optional<PathAttributes> relayed(PathAttributes recorded, PathGenerator paths) {
        return Optional.of(paths.relayed(recorded)).filter(relayed -> UpdateWriter.fits(paths.relayed(relayed), true));
    }

    private void take(MrtRoute route) {
        if (source != null && !source.equals(route.peer().address())) {
            return;
        }
        PathAttributes attributes = route.attributes();
        long prefix = PrefixKey.of(route.prefix());
        if (route.prefix().family() != Family.IPV4) {
            unusable += route.withdrawn() ? 0 : 1;
        } else if (attributes == null) {
            unusable += route.withdrawn() ? 0 : 1;
            shared.release(table.remove(prefix));
        } else if (table.size() < limit || table.containsKey(prefix)) {
            shared.release(table.put(prefix, shared.acquire(attributes)));
        } else {
            surplus++;
        }
    }

    private Feed toFeed(PathGenerator paths) {
        Map<Integer, LongArrayList> groups = new TreeMap<>();
        table.long2IntEntrySet()
                .fastForEach(entry -> groups.computeIfAbsent(entry.getIntValue(), id -> new LongArrayList(1))
                        .add(entry.getLongKey()));
        Feed feed = new Feed();
        groups.forEach((id, prefixes) -> {
            relayed(shared.get(id), paths)
                    .ifPresentOrElse(
                            relayed -> prefixes.forEach((long prefix) -> feed.add(prefix, relayed)),
                            () -> unusable += prefixes.size());
        });
        return feed;
    }
}
