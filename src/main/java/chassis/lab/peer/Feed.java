package chassis.lab.peer;

import chassis.bgp.wire.PathAttributes;
import chassis.lab.model.Changes;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The IPv4 routes that a peer originates. A withdrawn route keeps its place, and neighbours share attributes. */
public final class Feed {
    public static final int MAX_ROUTES = 2_000_000;

    private final LongArrayList prefixes = new LongArrayList();
    private final List<@Nullable PathAttributes> attributes = new ArrayList<>();

    /** Filled on demand, since most feeds are never searched. */
    private final Long2IntOpenHashMap places = new Long2IntOpenHashMap();

    private int indexed;

    public int size() {
        return prefixes.size();
    }

    void add(long prefix, @Nullable PathAttributes with) {
        prefixes.add(prefix);
        attributes.add(with);
    }

    long prefix(int place) {
        return prefixes.getLong(place);
    }

    @Nullable
    PathAttributes attributes(int place) {
        return attributes.get(place);
    }

    /** Makes room for the prefix if it has none. */
    int placeOf(long prefix) {
        for (; indexed < size(); indexed++) {
            places.putIfAbsent(prefix(indexed), indexed);
        }
        int place = places.getOrDefault(prefix, size());
        if (place == size()) {
            add(prefix, null);
        }
        return place;
    }

    void change(int place, @Nullable PathAttributes with, Changes changes) {
        if (!Objects.equals(attributes.set(place, with), with)) {
            changes.add(prefix(place), with);
        }
    }
}
