package chassis.lab.bench;

import chassis.fib.ForwardingTable;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Times lookups in a card's table on one thread, and checks their answers. */
final class LookupRounds {

    private static final int ROUNDS = 9;
    private static final int BATCH = 256;
    private static final int IPV4_ADDRESSES = 16 << 20;
    private static final int IPV6_ADDRESSES = 2 << 20;

    /** The trie is asked for one batch in this many. It would take longer for all than every round together. */
    private static final int CHECK_EVERY = 8;

    private final ForwardingTable table;
    private final Function<IpAddress, @Nullable IpAddress> expected;
    private final SplittableRandom random = new SplittableRandom(2);
    private final int[] answers = new int[BATCH];
    private int failed;

    LookupRounds(ForwardingTable table, Function<IpAddress, @Nullable IpAddress> expected) {
        this.table = table;
        this.expected = expected;
    }

    int failed() {
        return failed;
    }

    /** Lookups a second, for uniformly random addresses. */
    long ipv4() {
        int[] addresses = random.ints(IPV4_ADDRESSES).toArray();
        return measure(
                addresses.length, at -> table.nextHops(addresses, at, answers), i -> IpAddress.ipv4(addresses[i]));
    }

    /** A uniformly random IPv6 address has no route, so each of these lies within one of the prefixes. */
    long ipv6(List<Prefix> prefixes) {
        long[] highs = new long[IPV6_ADDRESSES];
        long[] lows = new long[IPV6_ADDRESSES];
        for (int i = 0; i < highs.length; i++) {
            IpAddress address = addressIn(prefixes.get(random.nextInt(prefixes.size())), random);
            highs[i] = address.high();
            lows[i] = address.low();
        }
        return measure(
                highs.length,
                at -> table.nextHops(highs, lows, at, answers),
                i -> new IpAddress(Family.IPV6, highs[i], lows[i]));
    }

    static IpAddress addressIn(Prefix prefix, SplittableRandom random) {
        int bits = prefix.family().bits();
        long high = random.nextLong() & Prefix.highMask(bits) & ~Prefix.highMask(prefix.length());
        long low = random.nextLong() & Prefix.lowMask(bits) & ~Prefix.lowMask(prefix.length());
        return new IpAddress(
                prefix.family(),
                prefix.address().high() | high,
                prefix.address().low() | low);
    }

    /** {@code batch} puts the answers for the addresses from a number on in {@link #answers}. */
    private long measure(int count, IntConsumer batch, IntFunction<IpAddress> addresses) {
        // Otherwise a collection of what came before would be timed.
        System.gc();
        long fastest = Long.MAX_VALUE;
        for (int round = 0; round < ROUNDS; round++) {
            long start = System.nanoTime();
            for (int at = 0; at < count; at += BATCH) {
                batch.accept(at);
            }
            fastest = Math.min(fastest, System.nanoTime() - start);
        }
        for (int at = 0; at < count; at += CHECK_EVERY * BATCH) {
            batch.accept(at);
            for (int i = 0; i < BATCH; i++) {
                IpAddress address = addresses.apply(at + i);
                failed += Objects.equals(table.nextHop(address.family(), answers[i]), expected.apply(address)) ? 0 : 1;
            }
        }
        return Math.round(count * 1e9 / fastest);
    }
}
