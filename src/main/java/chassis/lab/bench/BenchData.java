package chassis.lab.bench;

import static java.util.Objects.requireNonNull;

import chassis.config.InputException;
import chassis.config.LineFile;
import chassis.config.Location;
import chassis.config.Text;
import chassis.lab.bench.peer.Beacons;
import chassis.lab.bench.peer.Seat;
import chassis.lab.bench.peer.Updates;
import chassis.lab.peer.Feed;
import chassis.lab.peer.ListedFeed;
import chassis.lab.peer.Monologue;
import chassis.lab.peer.PathGenerator;
import chassis.lab.peer.RecordedFeed;
import chassis.mrt.MrtException;
import chassis.net.ByteWriter;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.net.packet.Scope;
import com.google.common.base.Suppliers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The routes of the benchmarks, from the user's files or generated at the same sizes. Each is made on first use. */
final class BenchData {
    private static final int FEED_ROUTES = 577_699;
    private static final Map<Family, Integer> WHOLE_TABLE = Map.of(Family.IPV4, 1_042_325, Family.IPV6, 246_175);
    private static final int SMALL_TABLE_ROUTES = 1000;

    /** The next hops and the beacons, which no table may touch. */
    private static final List<Prefix> RESERVED =
            List.of(Beacons.RANGE, Prefix.parse("198.18.0.0/15"), Prefix.parse("2001:db8::/32"));

    private final Plan plan;
    private final Consumer<String> notes;
    private final Supplier<byte[]> feed = Suppliers.memoize(this::loadFeed);
    private final Supplier<List<Prefix>> prefixes = Suppliers.memoize(this::loadPrefixes);

    BenchData(Plan plan, Consumer<String> notes) {
        this.plan = plan;
        this.notes = notes;
    }

    /** The first feeder's UPDATEs. */
    byte[] feed() {
        return feed.get();
    }

    byte[] smallTable() {
        return generated(SMALL_TABLE_ROUTES);
    }

    List<Prefix> prefixes() {
        return prefixes.get();
    }

    /** Every nth prefix of the whole table, with other paths for each feeder. */
    List<byte[]> wholeTables(int feeders, int every) {
        Map<Family, List<Prefix>> lists = thinned(prefixes(), every).stream()
                .collect(Collectors.groupingBy(Prefix::family, TreeMap::new, Collectors.toList()));
        List<byte[]> tables = new ArrayList<>();
        for (int feeder = 0; feeder < feeders; feeder++) {
            ByteWriter table = new ByteWriter();
            for (Map.Entry<Family, List<Prefix>> list : lists.entrySet()) {
                table.bytes(ListedFeed.updates(list.getValue(), Seat.asn(feeder), Seat.nextHop(feeder, list.getKey())));
            }
            tables.add(table.toArray());
        }
        return tables;
    }

    /** Every nth UPDATE of an MRT file's IPv4 table, as the first feeder passes it on. */
    static byte[] recorded(Path file, int every, Consumer<String> warnings) {
        IpAddress nextHop = Seat.nextHop(0, Family.IPV4);
        try {
            PathGenerator paths = new PathGenerator(Seat.asn(0), nextHop, 1);
            Feed table = RecordedFeed.read(file, null, Feed.MAX_ROUTES, paths, warnings);
            Monologue monologue = Monologue.of(table, Seat.asn(0), nextHop, List.of(Seat.ROUTER_ASN));
            ByteWriter messages = new ByteWriter();
            monologue.parts().forEach(messages::bytes);
            byte[] updates = Updates.every(every, Updates.select(messages.toArray(), BenchData::usable));
            if (updates.length == 0) {
                throw new InputException(Text.printable(file + " has no usable IPv4 route"));
            }
            return updates;
        } catch (MrtException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        }
    }

    private byte[] loadFeed() {
        Path file = plan.feed();
        if (file != null) {
            return recorded(file, plan.every(), notes);
        }
        notes.accept("The feed is generated; --feed names a recorded one.");
        return generated(Math.max(1, FEED_ROUTES / plan.every()));
    }

    private static byte[] generated(int routes) {
        return ListedFeed.updates(ListedFeed.generate(Family.IPV4, routes), Seat.asn(0), Seat.nextHop(0, Family.IPV4));
    }

    private List<Prefix> loadPrefixes() {
        if (plan.prefixLists().isEmpty()) {
            notes.accept("The whole table is generated; --prefixes names real lists.");
            return Stream.of(Family.values())
                    .flatMap(family ->
                            ListedFeed.generate(
                                    family, Math.max(1, requireNonNull(WHOLE_TABLE.get(family)) / plan.every()))
                                    .stream())
                    .toList();
        }
        Set<Prefix> listed = new LinkedHashSet<>();
        plan.prefixLists().forEach(file -> LineFile.read(file, entry -> listed.add(Prefix.parse(entry))));
        List<Prefix> usable = listed.stream().filter(BenchData::usable).toList();
        if (usable.isEmpty()) {
            throw new InputException(
                    new Location(plan.prefixLists().get(0).toString(), 0),
                    "has no usable prefixes; write one a line, like 192.0.2.0/24");
        }
        if (usable.size() < listed.size()) {
            notes.accept("Prefixes left out because they are reserved: " + (listed.size() - usable.size()));
        }
        return thinned(usable, plan.every());
    }

    private static boolean usable(Prefix prefix) {
        return Scope.of(prefix.address()) == Scope.GLOBAL
                && RESERVED.stream().noneMatch(range -> range.contains(prefix));
    }

    private static List<Prefix> thinned(List<Prefix> all, int every) {
        return IntStream.iterate(0, i -> i < all.size(), i -> i + every)
                .mapToObj(all::get)
                .toList();
    }
}
