package chassis.fib;

import static java.util.Objects.requireNonNull;

import chassis.net.Family;
import chassis.net.Interner;
import chassis.net.IpAddress;
import chassis.net.PackedPrefixes;
import chassis.net.Prefix;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The entries of one family. They are kept in {@link Rows}, and packets find their next hops in an index of those. */
final class FamilyTable<I extends LookupIndex> {
    private final Interner<IpAddress> hops = new Interner<>();
    private final Interner<Author> authors = new Interner<>();
    private final Rows rows;
    private final I index;
    private int stored;
    private int cursor;

    FamilyTable(Family family, BiFunction<Rows, LongPredicate, I> indexer) {
        rows = new Rows(family, this::reshaped);
        index = indexer.apply(rows, this::isLive);
    }

    I index() {
        return index;
    }

    /** Marked entries count until they are discarded. */
    int stored() {
        return stored;
    }

    long memoryBytes() {
        return rows.memoryBytes() + index.memoryBytes();
    }

    /** Only a batch that writes needs an author. */
    void apply(RouteBatch batch, @Nullable Author author) {
        int[] hopIds = batch.nextHops().stream().mapToInt(hops::acquire).toArray();
        int authorId = author == null ? Interner.NONE : authors.acquire(author);
        PackedPrefixes.Cursor prefix = batch.packed().cursor();
        for (int route = 0; prefix.next(); route++) {
            if (batch.choice(route) < 0) {
                remove(prefix.high(), prefix.low(), prefix.length(), any -> true);
            } else {
                requireNonNull(author).entries++;
                put(prefix.high(), prefix.low(), prefix.length(), authorId, hopIds[batch.choice(route)]);
            }
        }
        authors.release(authorId);
        for (int hop : hopIds) {
            hops.release(hop);
        }
    }

    void remove(long high, long low, int length, Predicate<Signature> removable) {
        Row row = rows.find(high, low, Row.depthFor(length));
        if (row == null) {
            return;
        }
        long entry = row.get(row.position(high, low, length));
        if (entry != Entry.NONE && removable.test(author(entry).signature)) {
            row.remove(Entry.position(entry));
            forget(entry);
            index.changed(row, high, length);
            rows.closeIfEmpty(row);
        }
    }

    /** Discards the marked ones among about {@code count} more entries. It goes round, because a sweep can come at any time. */
    void discardMarked(int count) {
        int seen = 0;
        for (int turns = 0; turns < rows.limit() && seen < count; turns++) {
            cursor = (cursor + 1) % rows.limit();
            Row row = rows.get(cursor);
            seen += row == null ? 1 : row.entries();
            if (row != null) {
                row.removeIf(this::forgetIfMarked);
                rows.closeIfEmpty(row);
            }
        }
    }

    @Nullable
    ForwardingEntry lookup(IpAddress address) {
        long entry = rows.match(address.high(), address.low(), address.family().bits(), this::isLive);
        return entry == Entry.NONE ? null : describe(new Prefix(address, Entry.length(entry)), entry);
    }

    /** What an answer of the index stands for. */
    @Nullable
    IpAddress nextHop(int hop) {
        return hop == Interner.NONE ? null : hops.get(hop);
    }

    @Nullable
    Application application(Prefix prefix) {
        IpAddress address = prefix.address();
        Row row = rows.find(address.high(), address.low(), Row.depthFor(prefix.length()));
        long entry = row == null ? Entry.NONE : row.get(row.position(address.high(), address.low(), prefix.length()));
        return entry != Entry.NONE && isLive(entry) ? author(entry).signature.application() : null;
    }

    List<ForwardingEntry> lowest(int count) {
        TreeMap<Prefix, ForwardingEntry> kept = new TreeMap<>();
        forEach(row -> kept.size() < count || (count > 0 && rows.network(row).compareTo(kept.lastKey()) < 0), entry -> {
            kept.put(entry.prefix(), entry);
            if (kept.size() > count) {
                kept.pollLastEntry();
            }
        });
        return List.copyOf(kept.values());
    }

    /** Visits the live entries of the rows that pass the test, in no order. */
    void forEach(Predicate<Row> wanted, Consumer<ForwardingEntry> visitor) {
        for (int id = 0; id < rows.limit(); id++) {
            Row row = rows.get(id);
            if (row != null && wanted.test(row)) {
                for (int number = 0; number < row.entries(); number++) {
                    long entry = row.entry(number);
                    if (isLive(entry)) {
                        visitor.accept(describe(rows.prefix(row, entry), entry));
                    }
                }
            }
        }
    }

    private void put(long high, long low, int length, int author, int hop) {
        Row row = rows.open(high, low, Row.depthFor(length));
        long replaced = rows.put(row, Entry.of(row.position(high, low, length), length, author, hop));
        authors.retain(author);
        hops.retain(hop);
        stored++;
        if (Entry.hop(replaced) != hop || !isLive(replaced)) {
            index.changed(row, high, length);
        }
        if (replaced != Entry.NONE) {
            forget(replaced);
        }
    }

    private boolean forgetIfMarked(long entry) {
        boolean marked = author(entry).marked;
        if (marked) {
            forget(entry);
        }
        return marked;
    }

    private void forget(long entry) {
        author(entry).entries--;
        authors.release(Entry.author(entry));
        hops.release(Entry.hop(entry));
        stored--;
    }

    private void reshaped(Row row) {
        if (row.depth >= Rows.BLOCK_DEPTH) {
            index.changed(row);
        }
    }

    private boolean isLive(long entry) {
        return !author(entry).marked;
    }

    private Author author(long entry) {
        return authors.get(Entry.author(entry));
    }

    private ForwardingEntry describe(Prefix prefix, long entry) {
        return new ForwardingEntry(prefix, hops.get(Entry.hop(entry)), author(entry).signature);
    }
}
