package chassis.fib;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.lab.bench.PlainTrie;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class LookupIndexTest {
    private final ForwardingTable table = new ForwardingTable();
    private final PlainTrie trie = new PlainTrie();
    private final Map<Prefix, ForwardingEntry> model = new HashMap<>();
    private final List<Prefix> drawn = new ArrayList<>();
    private Signature signature = new Signature(1, Application.BGP, "re0");
    private Family family;
    private Random random;

    /** The next hops grow in number, so that leaves have to widen in a table that is in use. */
    @Property(tries = 16, seed = "1", shrinking = ShrinkingMode.OFF)
    void everyLookupAgreesWithAPlainTrieThroughChangesAndSweeps(@ForAll long seed, @ForAll Family family) {
        new LookupIndexTest().run(new Random(seed), family);
    }

    private void run(Random random, Family family) {
        this.random = random;
        this.family = family;
        change(2000, 3);
        for (int step = 0; step < 120; step++) {
            switch (random.nextInt(12)) {
                case 0, 1, 2 -> compile(Integer.MAX_VALUE);
                case 3 -> compile(random.nextInt(300));
                case 4 -> signature = new Signature(signature.incarnation() + 1, Application.BGP, "re0");
                case 5 -> sweep();
                case 6 -> table.free();
                default -> change(1 << random.nextInt(12), 1 + 5 * step);
            }
            compare(Stream.generate(this::probe).limit(403).toList());
        }
        assertThat(table.list(50))
                .isEqualTo(model.keySet().stream()
                        .sorted()
                        .limit(50)
                        .map(model::get)
                        .toList());
        assertThat(table.list(Integer.MAX_VALUE))
                .isEqualTo(model.keySet().stream().sorted().map(model::get).toList());
    }

    private void compile(int slices) {
        int done = 0;
        while (done < slices && table.compile()) {
            done++;
        }
    }

    private void sweep() {
        table.sweep(Selection.before(signature));
        for (ForwardingEntry entry : List.copyOf(model.values())) {
            if (!entry.signature().equals(signature)) {
                note(entry.prefix(), 0);
            }
        }
    }

    private void change(int count, int nextHops) {
        RouteBatch.Builder batch = new RouteBatch.Builder(family);
        for (int i = 0; i < count; i++) {
            boolean known = !drawn.isEmpty() && random.nextBoolean();
            Prefix prefix = known ? recent() : new Prefix(address(), length());
            int hop = known && random.nextBoolean() ? 0 : 1 + random.nextInt(nextHops);
            drawn.add(prefix);
            batch.add(prefix, nextHop(hop));
            note(prefix, hop);
        }
        table.apply(batch.build(), signature);
    }

    private void note(Prefix prefix, int hop) {
        trie.put(prefix, hop);
        model.compute(prefix, (key, old) -> hop == 0 ? null : new ForwardingEntry(key, nextHop(hop), signature));
    }

    private void compare(List<IpAddress> addresses) {
        int[] answers = new int[addresses.size()];
        if (family == Family.IPV4) {
            table.nextHops(addresses.stream().mapToInt(IpAddress::ipv4Bits).toArray(), 0, answers);
        } else {
            long[] highs = addresses.stream().mapToLong(IpAddress::high).toArray();
            table.nextHops(highs, addresses.stream().mapToLong(IpAddress::low).toArray(), 0, answers);
        }
        List<IpAddress> expected =
                addresses.stream().map(address -> nextHop(trie.match(address))).toList();
        assertThat(Arrays.stream(answers)
                        .mapToObj(answer -> table.nextHop(family, answer))
                        .toList())
                .isEqualTo(expected);
        assertThat(addresses.stream().map(table::nextHop).toList()).isEqualTo(expected);
        assertThat(addresses.stream()
                        .map(table::lookup)
                        .map(entry -> entry == null ? null : entry.nextHop())
                        .toList())
                .isEqualTo(expected);
        assertThat(table.size()).isEqualTo(model.size());
    }

    /** Mostly at or near a prefix that has just changed. */
    private IpAddress probe() {
        IpAddress noise = address();
        Prefix near = recent();
        int kept = Math.max(0, near.length() - random.nextInt(3) * random.nextInt(8));
        return new IpAddress(
                family,
                near.address().high() & Prefix.highMask(kept) | noise.high() & ~Prefix.highMask(kept),
                near.address().low() & Prefix.lowMask(kept) | noise.low() & ~Prefix.lowMask(kept));
    }

    private Prefix recent() {
        return drawn.get(drawn.size() - 1 - random.nextInt(1 + random.nextInt(drawn.size())));
    }

    /** Few bits vary, so that prefixes nest, and rows fill and empty. */
    private IpAddress address() {
        return family == Family.IPV4
                ? IpAddress.ipv4(random.nextInt() & 0x83cf_f7c1)
                : new IpAddress(
                        family, random.nextLong() & 0x8001_9111_9193_8001L, random.nextLong() & 0x8100_0000_0000_0081L);
    }

    /** Mostly what an index resolves. */
    private int length() {
        int indexed = family == Family.IPV4 ? 24 : 48;
        return random.nextInt(40) == 0
                ? random.nextInt(family.bits() + 1)
                : indexed - random.nextInt(1 + random.nextInt(indexed - 12));
    }

    private IpAddress nextHop(int number) {
        return number == 0 ? null : new IpAddress(family, (long) number << 32, 0);
    }
}
