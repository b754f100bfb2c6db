package chassis.card.port;

import chassis.config.NodeConfig;
import chassis.config.PortConfig;
import chassis.net.Family;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The subnets of every port in the chassis. They do not overlap or change, so any thread may ask. */
final class Subnets {

    /** A subnet, with the chassis's address in it. */
    record Subnet(PortConfig port, Prefix prefix, IpAddress own) {}

    private final OfFamily ipv4 = new OfFamily(new PrefixIndex(Family.IPV4), new ArrayList<>());
    private final OfFamily ipv6 = new OfFamily(new PrefixIndex(Family.IPV6), new ArrayList<>());

    private record OfFamily(PrefixIndex index, List<Subnet> byId) {}

    Subnets(Collection<NodeConfig> cards) {
        for (NodeConfig card : cards) {
            for (PortConfig port : card.ports().values()) {
                for (InterfaceAddress own : port.addresses()) {
                    IpAddress network = own.subnet().address();
                    OfFamily family = of(network);
                    int id = family.index.acquire(network.high(), network.low(), own.length());
                    family.byId.add(id, new Subnet(port, own.subnet(), own.address()));
                }
            }
        }
    }

    @Nullable
    Subnet holding(IpAddress address) {
        OfFamily family = of(address);
        int id = family.index.longestMatch(address, any -> true);
        return id == PrefixIndex.ABSENT ? null : family.byId.get(id);
    }

    private OfFamily of(IpAddress address) {
        return address.family() == Family.IPV4 ? ipv4 : ipv6;
    }
}
