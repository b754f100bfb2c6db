package chassis.lab.peer;

import chassis.bgp.wire.AsPath;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.lab.model.PrefixKey;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.net.packet.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * All that a speaker says which sends a feed and never listens. Its hold time is zero, so it owes no keepalives.
 *
 * @param parts the stream, in about a hundred pieces of whole messages
 */
public record Monologue(List<byte[]> parts, int routes) {
    private static final int PARTS = 100;

    /** The ranges for documentation and benchmarks, which labs use themselves. */
    private static final List<Prefix> RESERVED = Stream.of("198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24")
            .map(Prefix::parse)
            .toList();

    /** Leaves out what would not reach every listener: martians, the labs' networks, and paths through these ASes. */
    public static Monologue of(Feed feed, long asn, IpAddress routerId, List<Long> listeners) {
        List<byte[]> parts = new ArrayList<>();
        parts.add(new Open(asn, 0, routerId, Set.of(Family.IPV4), true, true, null, null).encode());
        parts.add(Header.keepalive());
        UpdateWriter writer = new UpdateWriter(Family.IPV4, true);
        int routes = 0;
        for (int place = 0; place < feed.size(); place++) {
            PathAttributes attributes = feed.attributes(place);
            long key = feed.prefix(place);
            Prefix prefix = new Prefix(new IpAddress(Family.IPV4, PrefixKey.high(key), 0), PrefixKey.length(key));
            if (attributes != null && usable(prefix) && !loops(attributes.asPath(), listeners)) {
                writer.announce(prefix, attributes);
                if (++routes % (feed.size() / PARTS + 1) == 0) {
                    parts.add(writer.finish());
                }
            }
        }
        parts.add(writer.finish());
        parts.add(UpdateWriter.endOfRib(Family.IPV4));
        return new Monologue(parts, routes);
    }

    private static boolean usable(Prefix prefix) {
        return Scope.of(prefix.address()) == Scope.GLOBAL
                && RESERVED.stream().noneMatch(range -> range.contains(prefix));
    }

    private static boolean loops(byte[] path, List<Long> listeners) {
        return AsPath.contains(path, 0) || listeners.stream().anyMatch(asn -> AsPath.contains(path, asn));
    }
}
