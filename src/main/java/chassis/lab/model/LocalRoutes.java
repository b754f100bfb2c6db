package chassis.lab.model;

import static java.util.Objects.requireNonNull;

import chassis.fib.ForwardingEntry;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The routes that are not BGP's: static ones and those of RIP neighbours. Each has one origin and overlaps no other, so
 * there is no selection to model.
 */
public final class LocalRoutes {
    private final Map<IpAddress, Origin> byAddress = new LinkedHashMap<>();
    private final List<IpAddress> addresses = new ArrayList<>();
    private final Map<String, NeighbourMeter> neighbours = new TreeMap<>();
    private final RepairClock clock;
    private final SplittableRandom random;

    /** A route is looked up by its lowest address. */
    private static final class Origin {
        final Prefix prefix;
        final IpAddress nextHop;
        final @Nullable String neighbour;
        final boolean inRip;

        /** It begins absent, so it is present after an odd number. */
        int changes;

        /** By card, how many of the changes it has provably had. */
        final Map<String, Integer> arrived = new HashMap<>();

        Origin(Prefix prefix, IpAddress nextHop, @Nullable String neighbour, boolean inRip) {
            this.prefix = prefix;
            this.nextHop = nextHop;
            this.neighbour = neighbour;
            this.inRip = inRip;
        }

        boolean present() {
            return changes % 2 == 1;
        }

        boolean matched(@Nullable ForwardingEntry answer) {
            return answer != null && answer.prefix().equals(prefix);
        }
    }

    LocalRoutes(RepairClock clock, long seed) {
        this.clock = clock;
        random = new SplittableRandom(seed);
    }

    public void addNeighbour(String name, long timeoutMillis) {
        neighbours.put(name, new NeighbourMeter(timeoutMillis, prefix -> excused(name, prefix), clock));
    }

    public void addStatic(Prefix prefix, IpAddress nextHop, boolean redistributed) {
        change(new Origin(prefix, nextHop, null, redistributed), true);
    }

    /** Call this before the neighbour sends the change. */
    public void changed(String neighbour, IpAddress address, Prefix prefix, boolean present) {
        change(new Origin(prefix, address, neighbour, true), present);
    }

    public void heard(String neighbour, Prefix prefix, boolean reachable, long nowMillis) {
        meter(neighbour).heard(prefix, reachable, nowMillis);
    }

    /** Runs the neighbour's timeouts, and returns how many routes they have cost it. */
    public long expire(String neighbour, long nowMillis) {
        return meter(neighbour).expire(nowMillis);
    }

    boolean isNeighbour(String name) {
        return neighbours.containsKey(name);
    }

    boolean holds(String neighbour, Prefix prefix) {
        return meter(neighbour).holds(prefix);
    }

    int routes() {
        return (int) byAddress.values().stream().filter(Origin::present).count();
    }

    /** One for each route that there ever was. */
    List<IpAddress> addresses() {
        return addresses;
    }

    boolean has(IpAddress address) {
        return byAddress.containsKey(address);
    }

    List<IpAddress> probes(int count) {
        return random.ints(count, 0, addresses.size()).mapToObj(addresses::get).toList();
    }

    /** A change that is on its way makes both states right, until the card has shown the new one. */
    boolean delivered(String card, IpAddress address, @Nullable ForwardingEntry answer) {
        Origin origin = requireNonNull(byAddress.get(address));
        if (answer != null && origin.matched(answer) && !answer.nextHop().equals(origin.nextHop)) {
            return false;
        }
        int arrived = origin.arrived.getOrDefault(card, 0);
        if (origin.matched(answer) == (arrived % 2 == 1)) {
            return true;
        }
        origin.arrived.put(card, Math.min(arrived + 1, origin.changes));
        return arrived < origin.changes;
    }

    void arrivedAt(String card) {
        byAddress.values().forEach(origin -> origin.arrived.put(card, origin.changes));
    }

    /** What the card should do instead; null if the answer is the one that is due. */
    @Nullable
    String instead(IpAddress address, @Nullable ForwardingEntry answer) {
        Origin origin = requireNonNull(byAddress.get(address));
        if (!origin.present()) {
            return origin.matched(answer) ? "should not have that route" : null;
        }
        boolean right =
                answer != null && origin.matched(answer) && answer.nextHop().equals(origin.nextHop);
        return right ? null : "should use " + origin.prefix + " via " + origin.nextHop;
    }

    /** A neighbour's own routes may come back to it, with split horizon off. */
    Optional<String> neighbourDifference() {
        for (String name : neighbours.keySet()) {
            for (Origin origin : byAddress.values()) {
                boolean holds = holds(name, origin.prefix);
                if (!name.equals(origin.neighbour) && holds != (origin.present() && origin.inRip)) {
                    return Optional.of(name + (holds ? " should not hold " : " lacks ") + origin.prefix);
                }
            }
        }
        return Optional.empty();
    }

    Map<String, NeighbourFigures> figures() {
        Map<String, NeighbourFigures> figures = new TreeMap<>();
        neighbours.forEach((name, meter) -> figures.put(name, meter.figures()));
        return figures;
    }

    private void change(Origin described, boolean present) {
        IpAddress address = described.prefix.address();
        if (byAddress.putIfAbsent(address, described) == null) {
            addresses.add(address);
        }
        Origin origin = requireNonNull(byAddress.get(address));
        origin.changes += origin.present() == present ? 0 : 1;
    }

    private boolean excused(String neighbour, Prefix prefix) {
        Origin origin = byAddress.get(prefix.address());
        return origin != null
                && origin.prefix.equals(prefix)
                && (!origin.present() || neighbour.equals(origin.neighbour));
    }

    private NeighbourMeter meter(String neighbour) {
        return requireNonNull(neighbours.get(neighbour));
    }
}
