package chassis.bgp.rib;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.policy.Export;
import chassis.bgp.policy.Identity;
import chassis.bgp.policy.Policy;
import chassis.bgp.policy.Relation;
import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.Dialect;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.bgp.wire.Wire;
import chassis.net.ByteWriter;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The RIB of AS 65000, changed by UPDATEs and read as maps. */
final class Tables {
    static final IpAddress SELF = IpAddress.parse("192.0.2.1");
    static final IpAddress NEXT_HOP = IpAddress.parse("192.0.2.2");
    static final Identity IDENTITY = new Identity(65000, SELF, SELF);
    static final Export EXPORT = new Export(Policy.ALL, IDENTITY, Relation.EXTERNAL, SELF, false, true, 4096, null);

    final Ribs ribs = new Ribs(IDENTITY, List.of());
    final Rib rib = ribs.of(Family.IPV4);

    static @Nullable PathAttributes exported(PathAttributes route) {
        return EXPORT.apply(null, route, Relation.EXTERNAL, NEXT_HOP);
    }

    static Prefix prefix(int number) {
        return new Prefix(IpAddress.ipv4(0x0a000000 + (number << 8)), 24);
    }

    static PathAttributes route(long... path) {
        return PathAttributes.of(NEXT_HOP, path);
    }

    static PathAttributes with(PathAttributes route, AttributeType type, long value) {
        return route.edit().put(type, new ByteWriter().u32(value).toArray()).build(route.nextHop());
    }

    /** One of few routes, so that they tie and repeat; null for a withdrawal. A few have a loop. */
    static @Nullable PathAttributes randomRoute(Random random) {
        if (random.nextInt(3) == 0) {
            return null;
        }
        PathAttributes route = route(1 + random.nextInt(2), random.nextInt(10) == 0 ? 65000 : 200_000);
        return with(route, AttributeType.MULTI_EXIT_DISC, random.nextInt(3));
    }

    /** Announces the prefix, or withdraws it if there is no route. */
    static void change(RouteSet table, Prefix prefix, @Nullable PathAttributes route) {
        UpdateWriter writer = UpdateWriter.canonical(Family.IPV4);
        writer.add(prefix.address().high(), 0, prefix.length(), route);
        Wire.updates(writer.finish(), Dialect.CANONICAL).forEach(table::apply);
    }

    AdjRibIn peer(int number) {
        return peer(number, number, Policy.ALL);
    }

    AdjRibIn peer(int number, int routerId, Policy policy) {
        IpAddress address = IpAddress.ipv4(0xc6336400 + number);
        return new AdjRibIn(
                rib,
                new Neighbour(
                        "p" + number,
                        address,
                        65000 + number,
                        IpAddress.ipv4(routerId),
                        SELF,
                        policy,
                        Relation.EXTERNAL,
                        false));
    }

    AdjRibIn internal(int number) {
        IpAddress address = IpAddress.ipv4(0xc6336400 + number);
        return new AdjRibIn(
                rib,
                new Neighbour(
                        "p" + number,
                        address,
                        65000,
                        IpAddress.ipv4(number),
                        SELF,
                        Policy.ALL,
                        Relation.INTERNAL,
                        false));
    }

    List<Verdict> explain(Prefix prefix) {
        return rib.explain(rib.prefixes().find(prefix));
    }

    Map<Prefix, PathAttributes> read(IntFunction<@Nullable PathAttributes> routes) {
        Map<Prefix, PathAttributes> table = new HashMap<>();
        for (int id = 0; id < rib.prefixes().limit(); id++) {
            PathAttributes route = routes.apply(id);
            if (route != null) {
                table.put(rib.prefixes().prefix(id), route);
            }
        }
        return table;
    }

    void assertNothingHeld() {
        assertThat(rib.size()).as("best paths").isZero();
        assertThat(rib.prefixes().size()).as("prefix ids").isZero();
        assertThat(rib.attributes().size()).as("attribute ids").isZero();
        assertThat(rib.neighbours().size()).as("neighbour ids").isZero();
        assertThat(rib.reaches().size()).as("resolved next hops").isZero();
    }
}
