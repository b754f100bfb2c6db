package chassis.lab.peer;

import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.lab.model.PrefixKey;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes a whole table of both families from bare prefixes, and makes up prefixes where no list is at hand. */
public final class ListedFeed {
    private static final int MEAN_PREFIXES_PER_PATH = 6;
    private static final int[] IPV6_LENGTHS = {29, 32, 32, 36, 40, 40, 44, 44, 46, 47, 48, 48, 48, 48, 48, 48, 48, 48};
    private static final int IPV6_PREFIXES_PER_ALLOCATION = 8;

    private record Run(List<Prefix> prefixes, PathAttributes attributes) {}

    private ListedFeed() {}

    /**
     * The UPDATEs of one peer. Neighbours in the list share a path, and the paths come in random order, as from a
     * router that walks a hash table.
     */
    public static byte[] updates(List<Prefix> prefixes, long asn, IpAddress nextHop) {
        PathGenerator paths = new PathGenerator(asn, nextHop, 1);
        List<Run> runs = new ArrayList<>();
        int from = 0;
        for (int to = 1; to <= prefixes.size(); to++) {
            if (to == prefixes.size() || paths.random().nextInt(MEAN_PREFIXES_PER_PATH) == 0) {
                runs.add(new Run(prefixes.subList(from, to), paths.next()));
                from = to;
            }
        }
        Collections.shuffle(runs, new Random(asn));
        UpdateWriter writer = new UpdateWriter(nextHop.family(), true);
        runs.forEach(run -> run.prefixes.forEach(prefix -> writer.announce(prefix, run.attributes)));
        return writer.finish();
    }

    /** So many distinct prefixes in order, with lengths like the Internet's. */
    public static List<Prefix> generate(Family family, int count) {
        return (family == Family.IPV4 ? ipv4(count) : ipv6(count)).sorted().toList();
    }

    private static Stream<Prefix> ipv4(int count) {
        Feed feed = GeneratedFeed.generate(1, 0, count, new PathGenerator(1, IpAddress.ipv4(1), 1));
        return IntStream.range(0, count)
                .mapToLong(feed::prefix)
                .mapToObj(key -> new Prefix(new IpAddress(Family.IPV4, PrefixKey.high(key), 0), PrefixKey.length(key)));
    }

    /** They cluster in allocations of /32 within 2400::/6. */
    private static Stream<Prefix> ipv6(int count) {
        SplittableRandom random = new SplittableRandom(1);
        long[] allocations = random.longs(count / IPV6_PREFIXES_PER_ALLOCATION + 1, 0x24000000, 0x28000000)
                .toArray();
        return Stream.generate(() -> {
                    long high = allocations[random.nextInt(allocations.length)] << 32 | random.nextLong(1L << 32);
                    return new Prefix(
                            new IpAddress(Family.IPV6, high, 0), IPV6_LENGTHS[random.nextInt(IPV6_LENGTHS.length)]);
                })
                .distinct()
                .limit(count);
    }
}
