package chassis.config;

import chassis.net.IpAddress;
import chassis.tcp.Flow;
import chassis.tcp.TcpProfile;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The peers whose addresses are in a port's subnet, and who are therefore reached by the engines' own TCP. */
public final class TcpPeers {
    /** Where the chassis takes calls on a port, and the datagrams of graceful failover. */
    public static final int BGP_PORT = 179;

    /** Larger segments would gain nothing, and each crosses the fabric in one piece. */
    private static final int LARGEST_MTU = 16384;

    /** A peer, and the chassis's address that faces it. */
    public record Neighbour(PeerConfig peer, IpAddress local, TcpProfile profile) {}

    private final Supplier<ChassisConfig> config;
    private final Map<IpAddress, Neighbour> neighbours = new HashMap<>();
    private @Nullable ChassisConfig indexed;

    /** It follows the configuration through reloads. */
    public TcpPeers(Supplier<ChassisConfig> config) {
        this.config = config;
    }

    /** The card with a port in whose subnet the address is. */
    public @Nullable String cardOf(IpAddress address) {
        PortConfig port = PortConfig.holding(config.get().cards().values(), address);
        return port == null ? null : port.card();
    }

    public @Nullable Neighbour at(IpAddress address) {
        ChassisConfig current = config.get();
        if (!current.equals(indexed)) {
            index(current);
        }
        indexed = current;
        return neighbours.get(address);
    }

    /** Null unless the flow is between a peer and the address that faces it. */
    public @Nullable Neighbour of(Flow flow) {
        Neighbour neighbour = at(flow.remote().address());
        return neighbour != null && neighbour.local.equals(flow.local().address()) ? neighbour : null;
    }

    private void index(ChassisConfig chassis) {
        neighbours.clear();
        for (PeerConfig peer : chassis.peers().values()) {
            PortConfig port = PortConfig.holding(chassis.cards().values(), peer.address());
            IpAddress local = port == null ? null : port.addressFacing(peer.address());
            if (port != null && local != null) {
                PeerSecurity security = peer.security();
                byte[] password =
                        security.password() == null ? null : security.password().bytes();
                int mtu = Math.min(port.mtu(), LARGEST_MTU);
                TcpProfile profile = new TcpProfile(mtu, security.ttl(), security.minTtl(), password);
                neighbours.put(peer.address(), new Neighbour(peer, local, profile));
            }
        }
    }
}
