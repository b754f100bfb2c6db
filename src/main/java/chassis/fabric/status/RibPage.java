package chassis.fabric.status;

import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.Dialect;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.Update;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A piece of a walk over every peer's routes as they were received. A prefix has all its paths on one page, and one that
 * stays in the table during the walk is met exactly once.
 *
 * @param sources every peer that has tables, in order of name
 * @param next the cursor of the next page, or {@link #END}; it holds for this engine in this epoch
 */
public record RibPage(IpAddress routerId, long epoch, List<Source> sources, long next) {
    public static final long START = 0;
    public static final long END = -1;

    /** A peer, with its routes of this page as UPDATEs in the canonical dialect. */
    public record Source(String name, IpAddress address, long asn, IpAddress routerId, byte[] updates) {}

    /** One peer's route for a prefix. */
    public record Path(Source source, PathAttributes attributes) {}

    public SortedMap<Prefix, List<Path>> paths() {
        SortedMap<Prefix, List<Path>> paths = new TreeMap<>();
        for (Source source : sources) {
            for (int at = 0; at < source.updates.length; at += Header.length(source.updates, at)) {
                for (Update.Announcement routes : decode(source.updates, at).announced()) {
                    Path path = new Path(source, routes.attributes());
                    routes.prefixes()
                            .toList()
                            .forEach(prefix -> paths.computeIfAbsent(prefix, key -> new ArrayList<>())
                                    .add(path));
                }
            }
        }
        return paths;
    }

    private static Update decode(byte[] updates, int at) {
        try {
            return Update.decode(updates, at, Dialect.CANONICAL);
        } catch (BgpException e) {
            throw new IllegalStateException("a page of the RIB is damaged", e);
        }
    }
}
