package chassis.lab.peer;

import chassis.bgp.wire.PathAttributes;
import chassis.lab.model.PrefixKey;
import chassis.net.Prefix;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Set;
import java.util.SplittableRandom;

/** Makes up a table that is shaped like the Internet's. All peers draw on one sequence of prefixes for each seed. */
public final class GeneratedFeed {
    private static final int SHORTEST = 12;

    /** Of a thousand prefixes, how many have each length up to 24. */
    private static final int[] SHARE_BY_LENGTH = {1, 1, 1, 2, 13, 8, 14, 25, 45, 53, 115, 102, 620};

    /** These hold special addresses, such as those for documentation, which are thus free for a scenario's own use. */
    private static final Set<Integer> AVOIDED_LEADING_BYTES = Set.of(10, 100, 127, 169, 172, 192, 198, 203);

    private static final int MULTICAST = 224;
    private static final int MEAN_PREFIXES_PER_PATH = 6;

    private GeneratedFeed() {}

    /** Takes {@code count} prefixes of the seed's sequence, after passing over {@code skip}. */
    public static Feed generate(long seed, int skip, int count, PathGenerator paths) {
        LongArrayList prefixes = prefixes(new SplittableRandom(seed), skip + count);
        Feed feed = new Feed();
        PathAttributes attributes = paths.next();
        for (int i = skip; i < prefixes.size(); i++) {
            feed.add(prefixes.getLong(i), attributes);
            if (paths.random().nextInt(MEAN_PREFIXES_PER_PATH) == 0) {
                attributes = paths.next();
            }
        }
        return feed;
    }

    /** Whether no generated prefix begins with this byte. */
    public static boolean avoids(int leadingByte) {
        return AVOIDED_LEADING_BYTES.contains(leadingByte);
    }

    private static LongArrayList prefixes(SplittableRandom random, int count) {
        LongArrayList prefixes = new LongArrayList(count);
        LongOpenHashSet taken = new LongOpenHashSet(count);
        while (prefixes.size() < count) {
            int length = length(random);
            long high = random.nextLong();
            if (!prefixes.isEmpty()) {
                long outer = prefixes.getLong(random.nextInt(prefixes.size()));
                if (PrefixKey.length(outer) < length) {
                    high = PrefixKey.high(outer) | (high & ~Prefix.highMask(PrefixKey.length(outer)));
                }
            }
            int leading = (int) (high >>> 56);
            long prefix = PrefixKey.of(high, length);
            if (leading > 0 && leading < MULTICAST && !AVOIDED_LEADING_BYTES.contains(leading) && taken.add(prefix)) {
                prefixes.add(prefix);
            }
        }
        return prefixes;
    }

    private static int length(SplittableRandom random) {
        int left = random.nextInt(1000);
        int step = 0;
        while (left >= SHARE_BY_LENGTH[step]) {
            left -= SHARE_BY_LENGTH[step++];
        }
        return SHORTEST + step;
    }
}
