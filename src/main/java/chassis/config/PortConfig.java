package chassis.config;

import static java.util.Objects.requireNonNull;

import chassis.net.Endpoint;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A packet port: a point-to-point link that carries IP packets. It is either a TUN device or emulated.
 *
 * @param name unique on its card
 * @param addresses the chassis's own on this link; no other port's subnet overlaps theirs
 */
public record PortConfig(
        String card,
        String name,
        @Nullable Tun tun,
        @Nullable Emulated emulated,
        List<InterfaceAddress> addresses,
        int mtu,
        Impairment impairment) {

    /**
     * A Linux TUN device, in the named network namespace or else the card's.
     *
     * @param offload whether the kernel may pass many TCP segments as one
     */
    public record Tun(String device, @Nullable String netns, boolean offload) {}

    /** One IP packet in each UDP datagram, between two loopback endpoints. */
    public record Emulated(Endpoint listen, Endpoint remote) {}

    /** What the link does to the packets of each direction. The shares are from 0 to 1. */
    public record Impairment(double loss, Duration delay, double duplication, double reordering, long seed) {
        public static Impairment read(Section block, long defaultSeed) {
            block.allow("loss", "delay", "duplication", "reordering", "seed");
            return new Impairment(
                    block.get("loss", "0").share(),
                    block.get("delay", "0s").duration(Duration.ZERO, Duration.ofSeconds(10)),
                    block.get("duplication", "0").share(),
                    block.get("reordering", "0").share(),
                    block.get("seed", Long.toString(defaultSeed)).number(0, 999_999_999_999_999_999L));
        }

        public boolean harmless() {
            return loss == 0 && delay.isZero() && duplication == 0 && reordering == 0;
        }
    }

    /** The port of any of these cards that has the address in one of its subnets. */
    public static @Nullable PortConfig holding(Collection<NodeConfig> cards, IpAddress address) {
        for (NodeConfig card : cards) {
            for (PortConfig port : card.ports().values()) {
                if (port.addressFacing(address) != null) {
                    return port;
                }
            }
        }
        return null;
    }

    /** The port's own address in the subnet that holds the neighbour's. */
    public @Nullable IpAddress addressFacing(IpAddress neighbour) {
        for (InterfaceAddress own : addresses) {
            if (own.subnet().contains(neighbour)) {
                return own.address();
            }
        }
        return null;
    }

    /** What carries its packets, for people. */
    public String medium() {
        if (tun != null) {
            return "tun " + tun.device + (tun.netns == null ? "" : " in " + tun.netns);
        }
        return "udp " + requireNonNull(emulated).listen + " to " + emulated.remote;
    }

    /** Such as {@code lc0/p0}. */
    public String fullName() {
        return card + "/" + name;
    }
}
