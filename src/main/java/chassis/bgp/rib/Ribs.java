package chassis.bgp.rib;

import static java.util.Objects.requireNonNull;

import chassis.bgp.policy.Identity;
import chassis.bgp.policy.Policy;
import chassis.bgp.policy.Relation;
import chassis.bgp.wire.Origin;
import chassis.bgp.wire.PathAttributes;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A router's {@link Rib} for each family, with its own prefixes and the interior routes that resolve next hops. */
public final class Ribs {
    private final Interior interior = new Interior();
    private final Map<Family, Rib> ribs = new EnumMap<>(Family.class);
    private final Map<Family, AdjRibIn> own = new EnumMap<>(Family.class);
    private final List<Rib> all;
    private Map<Prefix, Origin> originated = Map.of();
    private Identity self;
    private boolean holding;

    public Ribs(Identity self, List<Prefix> criticalPrefixes) {
        this.self = self;
        for (Family family : Family.values()) {
            ribs.put(family, new Rib(family, self, interior, criticalPrefixes));
        }
        all = List.copyOf(ribs.values());
    }

    public Rib of(Family family) {
        return requireNonNull(ribs.get(family));
    }

    /** IPv4's, then IPv6's. */
    public List<Rib> all() {
        return all;
    }

    public Identity self() {
        return self;
    }

    /** How many prefixes have a best path. */
    public int size() {
        return all.stream().mapToInt(Rib::size).sum();
    }

    /** See {@link Rib#hold}. */
    public void hold(boolean on) {
        if (on != holding) {
            finishClosing();
            holding = on;
            all.forEach(rib -> rib.hold(on));
        }
    }

    public void releaseHeld() {
        all.forEach(Rib::releaseHeld);
    }

    public void identify(Identity identity) {
        self = identity;
        all.forEach(rib -> rib.identify(identity));
    }

    /** Replaces the interior routes, and the addresses that are this router's own. */
    public void interior(Map<Prefix, Interior.Route> routes, Set<IpAddress> addresses) {
        boolean renumbered = !interior.hasAddresses(addresses);
        if (interior.replace(routes, addresses) || renumbered) {
            all.forEach(rib ->
                    rib.review().doubt(table -> renumbered || table.neighbour().resolves()));
        }
    }

    /** Replaces the prefixes that this router announces itself. */
    public void originate(Map<Prefix, Origin> prefixes) {
        for (Prefix prefix : originated.keySet()) {
            if (!prefixes.containsKey(prefix)) {
                own(prefix.family()).set(prefix, null);
            }
        }
        prefixes.forEach((prefix, origin) -> {
            if (origin != originated.get(prefix)) {
                own(prefix.family()).set(prefix, PathAttributes.originated(prefix.family(), origin));
            }
        });
        originated = prefixes;
    }

    /** Whether some paths have yet to be judged again. */
    public boolean reviewing() {
        return of(Family.IPV4).review().pending() || of(Family.IPV6).review().pending();
    }

    /** Judges a slice of them and withdraws a slice of the closed tables. Returns whether there was anything to do. */
    public boolean work() {
        boolean any = reviewing()
                || of(Family.IPV4).departures().pending()
                || of(Family.IPV6).departures().pending();
        for (Rib rib : all) {
            rib.reviewSlice();
            rib.departures().slice();
        }
        return any;
    }

    /** Withdraws all that is left of the closed tables, for a caller that must tell their withdrawals from others. */
    public void finishClosing() {
        all.forEach(rib -> rib.departures().finish());
    }

    private AdjRibIn own(Family family) {
        IpAddress id = self.routerId();
        return own.computeIfAbsent(
                family,
                key -> new AdjRibIn(
                        of(key),
                        new Neighbour(Neighbour.SELF, id, self.asn(), id, id, Policy.ALL, Relation.LOCAL, false)));
    }
}
