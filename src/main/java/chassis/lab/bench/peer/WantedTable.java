package chassis.lab.bench.peer;

import chassis.bgp.wire.AsPath;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.Update;
import chassis.lab.model.PrefixKey;
import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.PackedPrefixes;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * The table that every sink should hold: for each prefix, the route of the feeder with the best path. A route is known
 * by a mark, made of that feeder's AS and the length of its path. Zero is no route.
 */
final class WantedTable {
    static final int UNKNOWN = -1;

    private final Long2IntOpenHashMap ids = new Long2IntOpenHashMap();
    private final IntArrayList marks = new IntArrayList();
    private final IntArrayList ranks = new IntArrayList();
    private final LongArrayList ipv4 = new LongArrayList();
    private int size;

    WantedTable() {
        ids.defaultReturnValue(UNKNOWN);
    }

    /** Takes in what a feeder says. Of equally good routes the earlier stays, so feeders come by their router ids. */
    @SuppressWarnings("EnumOrdinal") // An origin's ordinal is its rank.
    void learn(byte[] messages) {
        Updates.forEach(messages, messages.length, update -> {
            for (PackedPrefixes gone : update.withdrawn()) {
                gone.forEach(
                        (high, low, length) -> set(id(key(gone.family(), high, low, length)), 0, Integer.MAX_VALUE));
            }
            for (Update.Announcement some : update.announced()) {
                PathAttributes path = some.attributes();
                int mark = mark(AsPath.neighbour(path.asPath()), path.asPathLength());
                int rank = path.asPathLength() << 2 | path.origin().ordinal();
                some.prefixes().forEach((high, low, length) -> {
                    int id = acquire(some.prefixes().family(), high, low, length);
                    if (rank < ranks.getInt(id)) {
                        set(id, mark, rank);
                    }
                });
            }
        });
    }

    /** The mark of a route as it reaches a sink, with the router's AS before the feeder's. */
    static int relayedMark(PathAttributes attributes) {
        byte[] path = attributes.asPath();
        return path.length < 10 ? UNKNOWN : mark(Bytes.u32(path, 6), attributes.asPathLength() - 1);
    }

    /** A hash of 64 bits, in which a few million prefixes do not collide. */
    static long key(Family family, long high, long low, int length) {
        return HashCommon.murmurHash3(HashCommon.murmurHash3(high) + low) + (family.afi() << 8) + length;
    }

    /** Prefixes are numbered in the order in which they were first learnt. */
    int id(long key) {
        return ids.get(key);
    }

    /** The next id. */
    int limit() {
        return marks.size();
    }

    int markOf(int id) {
        return marks.getInt(id);
    }

    int size() {
        return size;
    }

    /** The IPv4 prefixes learnt so far, as {@link PrefixKey}s. */
    long[] ipv4Prefixes() {
        return ipv4.toLongArray();
    }

    private static int mark(long feeder, int pathLength) {
        return (int) feeder << 8 | pathLength;
    }

    private int acquire(Family family, long high, long low, int length) {
        int known = ids.putIfAbsent(key(family, high, low, length), limit());
        if (known != UNKNOWN) {
            return known;
        }
        if (family == Family.IPV4) {
            ipv4.add(PrefixKey.of(high, length));
        }
        marks.add(0);
        ranks.add(Integer.MAX_VALUE);
        return limit() - 1;
    }

    private void set(int id, int mark, int rank) {
        size += (mark == 0 ? 0 : 1) - (marks.set(id, mark) == 0 ? 0 : 1);
        ranks.set(id, rank);
    }
}
