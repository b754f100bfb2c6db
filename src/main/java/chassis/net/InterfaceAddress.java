package chassis.net;

import java.net.NetworkInterface;
import java.util.List;

/** An interface's own address, with the length of its subnet. */
public record InterfaceAddress(IpAddress address, int length) {

    /** All that a kernel interface has, of both families. */
    public static List<InterfaceAddress> allOf(NetworkInterface device) {
        return device.getInterfaceAddresses().stream()
                .map(own -> new InterfaceAddress(IpAddress.of(own.getAddress()), own.getNetworkPrefixLength()))
                .toList();
    }

    public Prefix subnet() {
        return new Prefix(address, length);
    }

    @Override
    public String toString() {
        return address + "/" + length;
    }
}
