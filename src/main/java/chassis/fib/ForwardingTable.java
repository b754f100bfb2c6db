package chassis.fib;

import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A card's signed entries, of both families. A marked entry is in no lookup, count or listing, and waits to be freed.
 *
 * <p>The table has one owner, which reads it without a lock. Other threads may call {@link #nextHop}, and wait for at most
 * one batch or one slice.
 */
public final class ForwardingTable {
    /** How many entries of a family one slice of the background task looks at. */
    private static final int SLICE = 4096;

    private static final int BLOCKS_PER_SLICE = 256;

    private final FamilyTable<Ipv4Index> ipv4 = new FamilyTable<>(Family.IPV4, Ipv4Index::new);
    private final FamilyTable<Ipv6Index> ipv6 = new FamilyTable<>(Family.IPV6, Ipv6Index::new);
    private final List<FamilyTable<?>> families = List.of(ipv4, ipv6);

    /** Those that are not marked. */
    private final Map<Signature, Author> authors = new HashMap<>();

    /** Fair, or the slices of a sweep would follow each other and keep packets waiting for all of them. */
    private final ReadWriteLock lock = new ReentrantReadWriteLock(true);

    public int size() {
        return count(Selection.ALL);
    }

    public int count(Selection selection) {
        int count = 0;
        for (Author author : authors.values()) {
            count += selection.matches(author.signature) ? author.entries : 0;
        }
        return count;
    }

    /** How many entries are marked and not yet freed. */
    public int marked() {
        return ipv4.stored() + ipv6.stored() - size();
    }

    /** The size of the rows and the indexes. */
    public long memoryBytes() {
        return ipv4.memoryBytes() + ipv6.memoryBytes();
    }

    /** Writes and removes entries. A batch that only removes needs no signature. */
    public void apply(RouteBatch batch, @Nullable Signature signature) {
        Author author = signature == null ? null : authors.computeIfAbsent(signature, Author::new);
        write(() -> table(batch.family()).apply(batch, author));
    }

    /** Removes the entry for each of the batch's prefixes, whatever its next hop, if its signature passes the test. */
    public void remove(RouteBatch batch, Predicate<Signature> removable) {
        FamilyTable<?> table = table(batch.family());
        write(() -> batch.packed().forEach((high, low, length) -> table.remove(high, low, length, removable)));
    }

    /** Marks the selected entries and returns how many. Its time depends on the number of signatures alone. */
    public int sweep(Selection selection) {
        int swept = 0;
        for (Author author : List.copyOf(authors.values())) {
            if (selection.matches(author.signature)) {
                write(() -> {
                    author.marked = true;
                    if (author.entries > 0) {
                        families.stream()
                                .filter(table -> table.stored() > 0)
                                .forEach(table -> table.index().reset());
                    }
                });
                authors.remove(author.signature);
                swept += author.entries;
            }
        }
        return swept;
    }

    /** Frees one slice of the marked entries, and returns whether some are left. */
    public boolean free() {
        for (FamilyTable<?> table : families) {
            if (marked() > 0) {
                write(() -> table.discardMarked(SLICE));
            }
        }
        return marked() > 0;
    }

    /** Does one slice of the work that makes lookups quick again after changes, and returns whether more is left. */
    public boolean compile() {
        lock.writeLock().lock();
        try {
            boolean more = ipv4.index().compile(BLOCKS_PER_SLICE);
            return ipv6.index().compile(BLOCKS_PER_SLICE) || more;
        } finally {
            lock.writeLock().unlock();
        }
    }

    /** Copies the entries of every application but one from another table, for the prefixes that have none here. */
    public void inherit(ForwardingTable other, Application except) {
        if (other.count(Selection.ALL.application(except)) == other.size()) {
            return;
        }
        for (Family family : Family.values()) {
            Map<Signature, RouteBatch.Builder> batches = new HashMap<>();
            other.table(family).forEach(any -> true, entry -> {
                if (entry.signature().application() != except && application(entry.prefix()) == null) {
                    batches.computeIfAbsent(entry.signature(), any -> new RouteBatch.Builder(family))
                            .add(entry.prefix(), entry.nextHop());
                }
            });
            batches.forEach((signature, batch) -> apply(batch.build(), signature));
        }
    }

    public @Nullable ForwardingEntry lookup(IpAddress address) {
        return table(address.family()).lookup(address);
    }

    /** Where a packet for the address goes. Any thread may ask. */
    public @Nullable IpAddress nextHop(IpAddress address) {
        lock.readLock().lock();
        try {
            FamilyTable<?> table = table(address.family());
            return table.nextHop(table.index().hop(address.high(), address.low()));
        } finally {
            lock.readLock().unlock();
        }
    }

    /**
     * Looks up as many IPv4 addresses as there is room for answers. It is for the table's owner. An answer is a
     * number that {@link #nextHop(Family, int)} turns into the next hop, until the table changes.
     */
    public void nextHops(int[] addresses, int from, int[] answers) {
        ipv4.index().hops(addresses, from, answers);
    }

    /** The same for IPv6 addresses, each in two halves. */
    public void nextHops(long[] highs, long[] lows, int from, int[] answers) {
        ipv6.index().hops(highs, lows, from, answers);
    }

    public @Nullable IpAddress nextHop(Family family, int answer) {
        return table(family).nextHop(answer);
    }

    /** Whose entry there is for just this prefix. */
    public @Nullable Application application(Prefix prefix) {
        return table(prefix.family()).application(prefix);
    }

    /** The entries with the lowest prefixes. */
    public List<ForwardingEntry> list(int limit) {
        List<ForwardingEntry> entries = new ArrayList<>();
        families.forEach(table -> entries.addAll(table.lowest(limit - entries.size())));
        return entries;
    }

    private void write(Runnable change) {
        lock.writeLock().lock();
        try {
            change.run();
        } finally {
            lock.writeLock().unlock();
        }
    }

    private FamilyTable<?> table(Family family) {
        return family == Family.IPV4 ? ipv4 : ipv6;
    }
}
