package chassis.config;

import chassis.config.PortConfig.Emulated;
import chassis.config.PortConfig.Impairment;
import chassis.config.PortConfig.Tun;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.net.packet.Scope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads the cards' {@code ports} blocks, and sees that no two ports share a device or a subnet. */
final class PortReader {
    private static final int MAX_PORTS = 64;
    private static final int MAX_ADDRESSES = 16;
    private static final int MAX_MTU = 65000;

    /** The ports by what they occupy: a device, or a UDP endpoint. */
    private final Map<Record, String> occupants = new HashMap<>();

    private final Map<Prefix, String> subnets = new TreeMap<>();

    SortedMap<String, PortConfig> read(String card, Section section) {
        SortedMap<String, Section> named = section.named();
        if (named.size() > MAX_PORTS) {
            throw section.error(named.size() + " ports are more than the limit of " + MAX_PORTS + " on a card");
        }
        SortedMap<String, PortConfig> ports = new TreeMap<>();
        named.forEach((name, port) -> ports.put(name, port(card, name, port)));
        return Collections.unmodifiableSortedMap(ports);
    }

    private PortConfig port(String card, String name, Section port) {
        port.allow("tun", "netns", "offload", "emulated", "addresses", "mtu", "impair");
        if (port.has("tun") == port.has("emulated")) {
            throw port.error("give the port either a device, like tun = ch0, or an emulated { listen, remote } block");
        }
        String fullName = card + "/" + name;
        List<InterfaceAddress> addresses = addresses(fullName, port.get("addresses"));
        boolean ipv6 = addresses.stream().anyMatch(own -> own.address().family() == Family.IPV6);
        return new PortConfig(
                card,
                name,
                tun(fullName, port),
                port.has("emulated") ? emulated(fullName, port.section("emulated")) : null,
                addresses,
                port.get("mtu", "1500").integer(ipv6 ? 1280 : 576, MAX_MTU),
                Impairment.read(port.section("impair"), 1));
    }

    private @Nullable Tun tun(String owner, Section port) {
        if (!port.has("tun")) {
            for (String key : List.of("netns", "offload")) {
                if (port.has(key)) {
                    throw port.get(key).error("this is for a TUN device; remove the key");
                }
            }
            return null;
        }
        Tun tun = new Tun(
                linuxName(port.get("tun"), "device", 15),
                port.find("netns")
                        .map(value -> linuxName(value, "namespace", 255))
                        .orElse(null),
                port.get("offload", "on").bool());
        occupy(new Tun(tun.device(), tun.netns(), false), owner, port.get("tun"));
        return tun;
    }

    private Emulated emulated(String owner, Section block) {
        block.allow("listen", "remote");
        Emulated emulated = new Emulated(loopback(block.get("listen")), loopback(block.get("remote")));
        if (emulated.listen().equals(emulated.remote())) {
            throw block.get("remote").error("this is the port's own endpoint; write that of the link's other end");
        }
        occupy(emulated.listen(), owner, block.get("listen"));
        return emulated;
    }

    private void occupy(Record place, String owner, Value value) {
        String other = occupants.putIfAbsent(place, owner);
        if (other != null) {
            throw value.error(value.text() + " is already used by the port " + other + "; choose another");
        }
    }

    private List<InterfaceAddress> addresses(String owner, Value list) {
        if (list.list().isEmpty() || list.list().size() > MAX_ADDRESSES) {
            throw list.error("a port has 1 to " + MAX_ADDRESSES + " addresses, like [\"198.51.100.1/24\"]");
        }
        List<InterfaceAddress> addresses = new ArrayList<>();
        for (Value value : list.list()) {
            InterfaceAddress own = value.parse(PortReader::address);
            Prefix subnet = own.subnet();
            subnets.forEach((taken, other) -> {
                if (taken.contains(subnet) || subnet.contains(taken)) {
                    throw value.error(subnet + " overlaps " + taken + " on " + other + "; choose another subnet");
                }
            });
            subnets.put(subnet, owner);
            addresses.add(own);
        }
        return List.copyOf(addresses);
    }

    private static InterfaceAddress address(String text) {
        if (!text.matches("[^/]+/[0-9]{1,3}")) {
            throw new IllegalArgumentException(
                    Text.quoted(text) + " is not an address with its subnet's length; write one like 198.51.100.1/24");
        }
        IpAddress address = IpAddress.parse(text.substring(0, text.indexOf('/')));
        int length = Integer.parseInt(text.substring(text.indexOf('/') + 1));
        int bits = address.family().bits();
        if (length < 1 || length > bits) {
            throw new IllegalArgumentException("the length of " + text + " must be 1 to " + bits);
        }
        InterfaceAddress own = new InterfaceAddress(address, length);
        if (Scope.of(address) != Scope.GLOBAL) {
            throw new IllegalArgumentException(
                    address + " is a loopback, link-local, multicast or reserved address; write a routable one");
        }
        if (Scope.namesSubnet(own.subnet(), address)) {
            throw new IllegalArgumentException(
                    address + " stands for all of " + own.subnet() + "; write the chassis's own address in it");
        }
        return own;
    }

    private static String linuxName(Value value, String kind, int longest) {
        String name = value.text();
        if (!name.matches("[A-Za-z0-9_][A-Za-z0-9_.-]*") || name.length() > longest) {
            throw value.error(Text.quoted(name) + " cannot name a " + kind + "; use up to " + longest
                    + " letters, digits, dots, - and _");
        }
        return name;
    }

    private static Endpoint loopback(Value value) {
        Endpoint endpoint = value.endpoint();
        if (!endpoint.address().loopback()) {
            throw value.error("an emulated link stays on loopback; write \"127.0.0.1:" + endpoint.port() + "\"");
        }
        return endpoint;
    }
}
