package chassis.card.rip;

import chassis.net.Family;
import chassis.net.InterfaceAddress;
import java.io.IOException;
import java.net.NetworkInterface;
import java.util.Comparator;
import java.util.List;

/**
 * A kernel interface at one moment. One that was deleted and made again has another index.
 *
 * @param up whether it is enabled and has a carrier
 */
record Device(int index, boolean up, List<InterfaceAddress> addresses) {
    /** Java does not see an interface that has no address. */
    static final Device ABSENT = new Device(0, false, List.of());

    static Device look(String name) {
        try {
            NetworkInterface found = NetworkInterface.getByName(name);
            if (found == null) {
                return ABSENT;
            }
            List<InterfaceAddress> addresses = InterfaceAddress.allOf(found).stream()
                    .filter(own -> own.address().family() == Family.IPV4)
                    .sorted(Comparator.comparing(InterfaceAddress::address))
                    .toList();
            return addresses.isEmpty() ? ABSENT : new Device(found.getIndex(), found.isUp(), addresses);
        } catch (IOException e) {
            // It was deleted between two of the calls.
            return ABSENT;
        }
    }
}
