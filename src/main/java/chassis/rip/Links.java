package chassis.rip;

import chassis.net.Family;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.packet.Scope;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The card's interfaces with their IPv4 addresses, whether RIP runs on them or not. */
final class Links {
    record Link(boolean up, List<InterfaceAddress> addresses) {}

    private final SortedMap<String, Link> links = new TreeMap<>();

    /** Returns whether that is a change. */
    boolean set(String name, boolean up, List<InterfaceAddress> all) {
        Link link = new Link(
                up,
                all.stream()
                        .filter(own -> own.address().family() == Family.IPV4)
                        .toList());
        return link.addresses().isEmpty() ? links.remove(name) != null : !link.equals(links.put(name, link));
    }

    Map<String, Link> all() {
        return Collections.unmodifiableMap(links);
    }

    /** Empty for an interface that is down. */
    List<InterfaceAddress> addresses(String name) {
        Link link = links.get(name);
        return link != null && link.up() ? link.addresses() : List.of();
    }

    boolean reaches(String name, IpAddress address) {
        for (InterfaceAddress own : addresses(name)) {
            if (own.subnet().contains(address)) {
                return true;
            }
        }
        return false;
    }

    /** Whether it can be the address of another router on that interface. */
    boolean hasNeighbour(String name, IpAddress address) {
        return address.unicast()
                && reaches(name, address)
                && !isOwn(address)
                && addresses(name).stream().noneMatch(own -> Scope.namesSubnet(own.subnet(), address));
    }

    boolean isOwn(IpAddress address) {
        return links.values().stream()
                .flatMap(link -> link.addresses().stream())
                .anyMatch(own -> own.address().equals(address));
    }

    /** The interface on whose network the address lies, even if it is down. */
    String towards(IpAddress address) {
        return links.entrySet().stream()
                .filter(link -> link.getValue().addresses().stream()
                        .anyMatch(own -> own.subnet().contains(address)))
                .min(Comparator.comparing(link -> !link.getValue().up()))
                .map(Map.Entry::getKey)
                .orElse(Effects.ANY_INTERFACE);
    }
}
