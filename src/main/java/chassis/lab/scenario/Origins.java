package chassis.lab.scenario;

import chassis.config.Value;
import chassis.lab.peer.GeneratedFeed;
import chassis.net.Family;
import chassis.net.Prefix;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps static routes, RIP's and BGP's apart, because the lab's model does not choose between protocols. */
final class Origins {
    private static final String BGP = "a BGP peer";
    private static final String STATIC = "a static route";

    private final Map<Prefix, String> owners = new HashMap<>();

    Origins(List<Value> staticRoutes, List<NeighbourPlan> neighbours) {
        neighbours.forEach(neighbour -> neighbour.routes().forEach(prefix -> owners.put(prefix, neighbour.name())));
        staticRoutes.forEach(route -> claim(STATIC, route.section().get("prefix")));
    }

    /** For a static route or a RIP neighbour. */
    void claim(String owner, Value value) {
        Prefix prefix = value.prefix();
        int leading = prefix.address().ipv4Bits() >>> 24;
        if (prefix.family() != Family.IPV4 || prefix.length() < 8 || !GeneratedFeed.avoids(leading) || leading == 127) {
            throw value.error("the lab keeps static and RIP routes apart from generated ones; choose a prefix"
                    + " in 10.0.0.0/8, 172.16.0.0/12 or 192.168.0.0/16");
        }
        take(owner, value);
    }

    void claimForBgp(Value value) {
        take(BGP, value);
    }

    private void take(String owner, Value value) {
        Prefix prefix = value.prefix();
        owners.forEach((other, holder) -> {
            boolean allowed = holder.equals(owner) && (owner.equals(BGP) || other.equals(prefix));
            if (!allowed && (other.contains(prefix) || prefix.contains(other))) {
                throw value.error(prefix + " overlaps " + other + " of " + holder + "; choose another prefix");
            }
        });
        owners.put(prefix, owner);
    }
}
