package chassis.card;

import chassis.net.Family;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the link-local address that goes beside a global IPv6 next hop (RFC 2545, 3). */
final class LinkLocal {
    private LinkLocal() {}

    /** That of the interface with the local address, if the peer is in that address's subnet. */
    static @Nullable IpAddress towards(IpAddress local, IpAddress peer) {
        if (local.family() != Family.IPV6) {
            return null;
        }
        try {
            NetworkInterface device = NetworkInterface.getByInetAddress(local.toInetAddress());
            List<InterfaceAddress> addresses = device == null ? List.of() : InterfaceAddress.allOf(device);
            if (addresses.stream()
                    .noneMatch(each ->
                            each.address().equals(local) && each.subnet().contains(peer))) {
                return null;
            }
            return addresses.stream()
                    .map(InterfaceAddress::address)
                    .filter(IpAddress::ipv6LinkLocal)
                    .sorted()
                    .findFirst()
                    .orElse(null);
        } catch (SocketException e) {
            // The global next hop alone still works.
            return null;
        }
    }
}
