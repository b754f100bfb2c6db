package chassis.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class PrefixIndexTest {
    @Property(tries = 20, seed = "5", shrinking = ShrinkingMode.OFF)
    void aRunOfPrefixesGetsTheIdsThatEachWouldAlone(@ForAll long seed, @ForAll Family family) {
        Random random = new Random(seed);
        PrefixIndex index = new PrefixIndex(family);
        List<Integer> held = new ArrayList<>();
        for (int run = 0; run < 8; run++) {
            List<Prefix> prefixes = Stream.generate(() -> prefix(random, family))
                    .limit(random.nextInt(400))
                    .toList();
            ByteWriter packed = new ByteWriter();
            prefixes.forEach(prefix ->
                    packed.prefix(prefix.address().high(), prefix.address().low(), prefix.length()));
            int[] ids = index.acquireAll(new PackedPrefixes(family, packed.toArray(), 0, packed.size()));
            assertThat(ids)
                    .containsExactly(prefixes.stream().mapToInt(index::find).toArray());
            Arrays.stream(ids).forEach(held::add);
        }
        held.forEach(index::release);
        assertThat(index.size()).isZero();
    }

    @Property(tries = 12, seed = "31", shrinking = ShrinkingMode.OFF)
    void itAgreesWithAMapThroughGrowthAndReuse(@ForAll long seed, @ForAll Family family) {
        Random random = new Random(seed);
        PrefixIndex index = new PrefixIndex(family);
        Map<Prefix, Integer> ids = new HashMap<>();
        List<Prefix> references = new ArrayList<>();
        int most = 0;
        for (int step = 0; step < 4000; step++) {
            if (references.isEmpty() || random.nextInt(100) < (step < 2500 ? 75 : 25)) {
                Prefix prefix = prefix(random, family);
                int id = index.acquire(prefix.address().high(), prefix.address().low(), prefix.length());
                assertThat(ids.computeIfAbsent(prefix, key -> id)).isEqualTo(id);
                references.add(prefix);
            } else {
                Prefix prefix = references.remove(random.nextInt(references.size()));
                index.release(ids.get(prefix));
                if (!references.contains(prefix)) {
                    ids.remove(prefix);
                }
                assertThat(index.find(prefix)).isEqualTo(ids.getOrDefault(prefix, PrefixIndex.ABSENT));
            }
            most = Math.max(most, ids.size());
        }
        assertThat(index.size()).isEqualTo(ids.size());
        assertThat(index.limit()).as("ids are dense").isEqualTo(most);
        ids.forEach((prefix, id) -> {
            assertThat(index.find(prefix)).isEqualTo(id);
            assertThat(index.prefix(id)).isEqualTo(prefix);
        });
    }

    @Property(tries = 20, seed = "32", shrinking = ShrinkingMode.OFF)
    void searchesAgreeWithAScan(@ForAll long seed, @ForAll Family family) {
        Random random = new Random(seed);
        PrefixIndex index = new PrefixIndex(family);
        TreeMap<Prefix, Integer> wanted = new TreeMap<>();
        for (int i = 0; i < 200; i++) {
            Prefix prefix = prefix(random, family);
            int id = index.acquire(prefix.address().high(), prefix.address().low(), prefix.length());
            if (id % 3 != 0) {
                wanted.put(prefix, id);
            }
        }
        assertThat(index.lowest(20, id -> id % 3 != 0))
                .isEqualTo(wanted.values().stream().limit(20).toList());
        for (int i = 0; i < 50; i++) {
            IpAddress address = prefix(random, family).address();
            int longest = wanted.keySet().stream()
                    .filter(prefix -> prefix.contains(address))
                    .max(Comparator.comparingInt(Prefix::length))
                    .map(wanted::get)
                    .orElse(PrefixIndex.ABSENT);
            assertThat(index.longestMatch(address, id -> id % 3 != 0)).isEqualTo(longest);
        }
    }

    /** Few bits vary, so that prefixes repeat and nest. */
    private static Prefix prefix(Random random, Family family) {
        long bits = 0x8101_0181_0000_0001L;
        IpAddress address = new IpAddress(family, random.nextLong() & bits, random.nextLong() & bits);
        return new Prefix(address, random.nextInt(family.bits() + 1));
    }
}
