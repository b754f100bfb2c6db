package chassis.lab.bench;

import static java.util.Objects.requireNonNull;

import chassis.config.InputException;
import chassis.config.LineFile;
import chassis.config.Location;
import chassis.fib.Application;
import chassis.fib.ForwardingEntry;
import chassis.fib.ForwardingTable;
import chassis.fib.RouteBatch;
import chassis.fib.Selection;
import chassis.fib.Signature;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Fills a card's table from a list of prefixes, and times lookups, changes and a sweep of all of it on one thread. */
public final class LookupBench {

    /**
     * What was measured.
     *
     * @param entries the list's distinct prefixes
     * @param lookupsPerSecond IPv4, or for a list without it, IPv6
     * @param ipv6LookupsPerSecond null for a list without IPv6
     * @param updatesPerSecond changes of a next hop, until lookups are at full speed again
     * @param sweepMillis from the mark until the last entry is freed, with the lookups between the slices
     * @param failedLookups lookups, before or during the sweep, that had a wrong answer
     */
    public record Result(
            int entries,
            long lookupsPerSecond,
            @Nullable Long ipv6LookupsPerSecond,
            long updatesPerSecond,
            double sweepMillis,
            int lookupsDuringSweep,
            int failedLookups,
            long memoryBytes) {}

    private static final int NEXT_HOPS = 255;
    private static final int SAMPLE = 1 << 18;
    private static final int LOOKUPS_BETWEEN_SLICES = 4;
    private static final Signature OLD = new Signature(1, Application.BGP, "bench");
    private static final Signature NEW = new Signature(2, Application.BGP, "bench");

    private final ForwardingTable table = new ForwardingTable();
    private final Map<Family, PlainTrie> tries = new EnumMap<>(Family.class);
    private final Map<Family, RouteBatch.Builder> batches = new EnumMap<>(Family.class);
    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Prefix> sample = new ArrayList<>();
    private int listed;

    private LookupBench() {}

    public static Result run(Path file) {
        LookupBench bench = new LookupBench();
        LineFile.read(file, entry -> bench.take(Prefix.parse(entry)));
        bench.flush(OLD);
        if (bench.listed == 0) {
            throw new InputException(
                    new Location(file.toString(), 0), "has no prefixes; write one a line, like 192.0.2.0/24");
        }
        return bench.measure();
    }

    /** Keeps a uniform sample of the list, by reservoir. */
    private void take(Prefix prefix) {
        tries.computeIfAbsent(prefix.family(), family -> new PlainTrie()).put(prefix, add(prefix));
        int place = random.nextInt(++listed);
        if (sample.size() < SAMPLE) {
            sample.add(prefix);
        } else if (place < SAMPLE) {
            sample.set(place, prefix);
        }
        if (listed % RouteBatch.ROUTES == 0) {
            flush(OLD);
        }
    }

    /** Returns the number of the next hop that it has drawn. */
    private int add(Prefix prefix) {
        int number = 1 + random.nextInt(NEXT_HOPS);
        batches.computeIfAbsent(prefix.family(), RouteBatch.Builder::new).add(prefix, nextHop(prefix.family(), number));
        return number;
    }

    private static IpAddress nextHop(Family family, int number) {
        return family == Family.IPV4
                ? IpAddress.ipv4(0xc0000200 | number)
                : new IpAddress(family, 0x20010db8L << 32, number);
    }

    private @Nullable IpAddress expected(IpAddress address) {
        int number = requireNonNull(tries.get(address.family())).match(address);
        return number == 0 ? null : nextHop(address.family(), number);
    }

    private void flush(Signature signature) {
        batches.values().forEach(batch -> table.apply(batch.build(), signature));
        batches.clear();
    }

    private void compile() {
        while (table.compile()) {
            // A card does this in slices, between its downloads.
        }
    }

    private Result measure() {
        compile();
        int entries = table.size();
        long memoryBytes = table.memoryBytes();
        LookupRounds rounds = new LookupRounds(table, this::expected);
        List<Prefix> ipv6 =
                sample.stream().filter(prefix -> prefix.family() == Family.IPV6).toList();
        Long ipv6Rate = ipv6.isEmpty() ? null : rounds.ipv6(ipv6);
        long rate = tries.containsKey(Family.IPV4) ? rounds.ipv4() : requireNonNull(ipv6Rate);
        tries.clear();
        long updateRate = update();

        // The new incarnation has default routes alone, which must answer from the moment of the mark.
        for (Family family : Family.values()) {
            add(new Prefix(new IpAddress(family, 0, 0), 0));
        }
        flush(NEW);
        System.gc();
        int lookups = 0;
        int failed = rounds.failed();
        long start = System.nanoTime();
        table.sweep(Selection.before(NEW));
        do {
            for (int i = 0; i < LOOKUPS_BETWEEN_SLICES; i++) {
                IpAddress address = LookupRounds.addressIn(sample.get(lookups++ % sample.size()), random);
                ForwardingEntry entry = table.lookup(address);
                failed += entry != null
                                && entry.signature().equals(NEW)
                                && entry.nextHop().equals(table.nextHop(address))
                        ? 0
                        : 1;
            }
        } while (table.free());
        double sweepMillis = Math.round((System.nanoTime() - start) / 1e3) / 1e3;
        return new Result(entries, rate, ipv6Rate, updateRate, sweepMillis, lookups, failed, memoryBytes);
    }

    private long update() {
        long start = System.nanoTime();
        for (int i = 0; i < sample.size(); i++) {
            add(sample.get(i));
            if ((i + 1) % RouteBatch.ROUTES == 0) {
                flush(OLD);
            }
        }
        flush(OLD);
        compile();
        return Math.round(sample.size() * 1e9 / (System.nanoTime() - start));
    }
}
