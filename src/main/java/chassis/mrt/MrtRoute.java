package chassis.mrt;

import chassis.bgp.wire.PathAttributes;
import chassis.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * A row of a table dump, or one prefix of an UPDATE.
 *
 * @param timeMillis when the record was written, since 1970
 * @param attributes null for a withdrawal, and for an announcement that BGP could not carry, such as a daemon's own
 *     static route
 */
public record MrtRoute(
        long timeMillis,
        MrtPeer peer,
        Prefix prefix,
        boolean withdrawn,
        @Nullable PathAttributes attributes) {}
