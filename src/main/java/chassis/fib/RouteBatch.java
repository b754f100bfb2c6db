package chassis.fib;

import static java.util.Objects.requireNonNull;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.PackedPrefixes;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;
import com.google.common.base.Preconditions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Routes of one family in packed form.
 *
 * @param prefixes as BGP packs them
 * @param choices two bytes for each prefix: the place of its next hop in {@code nextHops}, or -1 to remove the route
 */
public record RouteBatch(Family family, byte[] prefixes, byte[] choices, List<IpAddress> nextHops) {
    /** The most routes that are put in one batch, give or take a few. */
    public static final int ROUTES = 8192;

    /** Takes one route; no next hop means that it is removed. */
    @FunctionalInterface
    public interface Visitor {
        void visit(long high, long low, int length, @Nullable IpAddress nextHop);
    }

    public int size() {
        return choices.length / 2;
    }

    public void forEach(Visitor visitor) {
        PackedPrefixes.Cursor cursor = packed().cursor();
        for (int route = 0; cursor.next(); route++) {
            visitor.visit(cursor.high(), cursor.low(), cursor.length(), nextHop(route));
        }
    }

    PackedPrefixes packed() {
        return new PackedPrefixes(family, prefixes, 0, prefixes.length);
    }

    int choice(int route) {
        return (short) Bytes.u16(choices, 2 * route);
    }

    @Nullable
    IpAddress nextHop(int route) {
        return choice(route) < 0 ? null : nextHops.get(choice(route));
    }

    /** Gathers routes of one family. */
    public static final class Builder {
        private final Family family;
        private final @Nullable PrefixIndex index;
        private final ByteWriter prefixes = new ByteWriter();
        private final ByteWriter choices = new ByteWriter();
        private final List<IpAddress> nextHops = new ArrayList<>();
        private final Map<IpAddress, Integer> places = new HashMap<>();
        private @Nullable IpAddress recent;
        private int recentPlace;

        /** For prefixes that are given by their ids in this index. */
        public Builder(PrefixIndex index) {
            this.index = index;
            family = index.family();
        }

        public Builder(Family family) {
            this.family = family;
            index = null;
        }

        public void add(Prefix prefix, @Nullable IpAddress nextHop) {
            add(prefix.address().high(), prefix.address().low(), prefix.length(), nextHop);
        }

        public void add(int prefixId, @Nullable IpAddress nextHop) {
            PrefixIndex ids = requireNonNull(index);
            add(ids.high(prefixId), ids.low(prefixId), ids.length(prefixId), nextHop);
        }

        private void add(long high, long low, int length, @Nullable IpAddress nextHop) {
            prefixes.prefix(high, low, length);
            choices.u16(nextHop == null ? -1 : place(nextHop));
        }

        public RouteBatch build() {
            return new RouteBatch(family, prefixes.toArray(), choices.toArray(), nextHops);
        }

        /** Routes come in runs with one next hop. */
        private int place(IpAddress nextHop) {
            if (nextHop.equals(recent)) {
                return recentPlace;
            }
            Integer place = places.get(nextHop);
            if (place == null) {
                place = nextHops.size();
                Preconditions.checkState(place <= Short.MAX_VALUE, "a batch has too many next hops");
                places.put(nextHop, place);
                nextHops.add(nextHop);
            }
            recent = nextHop;
            recentPlace = place;
            return place;
        }
    }
}
