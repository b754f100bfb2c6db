package chassis.fib;

import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Every application's routes for one family. For each prefix, the application with the least distance wins. */
public final class RouteTable {
    private static final List<Application> BY_DISTANCE = List.of(Application.values());

    private final PrefixIndex index;
    private final List<ValueColumn<IpAddress>> nextHops = new ArrayList<>();

    public RouteTable(Family family) {
        index = new PrefixIndex(family);
        BY_DISTANCE.forEach(application -> nextHops.add(new ValueColumn<>(index)));
    }

    public PrefixIndex index() {
        return index;
    }

    /**
     * Takes an application's routes. A removal is reported even if the route was not here, because a card may still have it
     * from an earlier incarnation.
     */
    public void apply(Application application, RouteBatch batch, IntConsumer changed) {
        ValueColumn<IpAddress> column = nextHops.get(BY_DISTANCE.indexOf(application));
        int[] prefixes = index.acquireAll(batch.packed());
        for (int route = 0; route < prefixes.length; route++) {
            int prefix = prefixes[route];
            IpAddress nextHop = batch.nextHop(route);
            if (nextHop == null || !nextHop.equals(column.get(prefix))) {
                column.set(prefix, nextHop);
                changed.accept(prefix);
            }
            index.release(prefix);
        }
    }

    /** Sets or removes one route. */
    public void put(Application application, Prefix prefix, @Nullable IpAddress nextHop) {
        int id = index.acquire(prefix.address().high(), prefix.address().low(), prefix.length());
        nextHops.get(BY_DISTANCE.indexOf(application)).set(id, nextHop);
        index.release(id);
    }

    /** The prefix's id, or {@link PrefixIndex#ABSENT}. */
    public int find(Prefix prefix) {
        return index.find(prefix);
    }

    /** The application whose route is used, if any has one. */
    public @Nullable Application winner(int prefix) {
        for (int i = 0; i < nextHops.size(); i++) {
            if (nextHops.get(i).get(prefix) != null) {
                return BY_DISTANCE.get(i);
            }
        }
        return null;
    }

    public @Nullable IpAddress nextHop(int prefix, Application application) {
        return nextHops.get(BY_DISTANCE.indexOf(application)).get(prefix);
    }
}
