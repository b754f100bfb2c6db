package chassis.bgp.rib;

import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.TableDigest;
import chassis.net.PrefixIndex;
import org.jspecify.annotations.Nullable;

/** A table's checksums, which cost nothing until someone has asked for them. */
final class LazyDigest {
    private final PrefixIndex prefixes;
    private final RouteSet table;
    private @Nullable TableDigest digest;

    LazyDigest(PrefixIndex prefixes, RouteSet table) {
        this.prefixes = prefixes;
        this.table = table;
    }

    TableDigest get() {
        if (digest == null) {
            digest = new TableDigest();
            for (int prefix = 0; table.size() > 0 && prefix < prefixes.limit(); prefix++) {
                digest.change(
                        prefixes.high(prefix),
                        prefixes.low(prefix),
                        prefixes.length(prefix),
                        null,
                        table.route(prefix));
            }
        }
        return digest;
    }

    boolean kept() {
        return digest != null;
    }

    /** Must be called before the table's route for the prefix is replaced. */
    void changing(int prefix, @Nullable PathAttributes after) {
        if (digest != null) {
            digest.change(
                    prefixes.high(prefix), prefixes.low(prefix), prefixes.length(prefix), table.route(prefix), after);
        }
    }

    int bucket(int prefix) {
        return TableDigest.bucket(prefixes.high(prefix), prefixes.low(prefix), prefixes.length(prefix));
    }
}
