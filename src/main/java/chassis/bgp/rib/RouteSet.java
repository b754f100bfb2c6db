package chassis.bgp.rib;

import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.TableDigest;
import chassis.bgp.wire.Update;
import chassis.net.PrefixIndex;
import org.jspecify.annotations.Nullable;

/** A table with at most one route for a prefix: a peer's Adj-RIB-In or Adj-RIB-Out. */
public interface RouteSet {
    int size();

    /** The index of its family. */
    PrefixIndex prefixes();

    /** The route for the prefix with this id in the RIB's index. */
    @Nullable
    PathAttributes route(int prefixId);

    /** Whether that route is left from an earlier session. */
    default boolean stale(int prefixId) {
        return false;
    }

    /** Its checksums. They are made on the first call, and kept up to date from then on. */
    TableDigest digest();

    /** Takes an UPDATE from the stream that this table follows. */
    void apply(Update update);
}
