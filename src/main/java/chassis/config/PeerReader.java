package chassis.config;

import static java.util.Objects.requireNonNull;

import chassis.bgp.policy.Policy;
import chassis.bgp.wire.Notification;
import chassis.net.Family;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads the blocks {@code bgp.peers} and {@code bgp.groups}. */
final class PeerReader {
    private static final int MAX_PEERS = 4096;
    private static final int MAX_PREFIXES = 100_000_000;
    private static final int DEFAULT_HOPS = 64;
    private static final Duration LONGEST_TIMER = Duration.ofSeconds(65535);

    private final long localAsn;
    private final SortedMap<String, NodeConfig> cards;
    private final PolicyReader policies;
    private final List<String> warnings;

    PeerReader(long localAsn, SortedMap<String, NodeConfig> cards, PolicyReader policies, List<String> warnings) {
        this.policies = policies;
        this.localAsn = localAsn;
        this.cards = cards;
        this.warnings = warnings;
    }

    SortedMap<String, PeerConfig> read(Section bgp) {
        SortedMap<String, Section> groups = bgp.section("groups").named();
        groups.values().forEach(group -> group.allow(PeerKeys.SHARED));
        Section section = bgp.section("peers");
        SortedMap<String, Section> named = section.named();
        if (named.size() > MAX_PEERS) {
            throw section.error(named.size() + " peers are more than the limit of " + MAX_PEERS);
        }
        SortedMap<String, PeerConfig> peers = new TreeMap<>();
        Map<String, String> owners = new HashMap<>();
        named.forEach((name, block) -> {
            PeerConfig peer = peer(name, PeerKeys.of(block, groups));
            String place = peer.address() + " on " + peer.card();
            String other = owners.putIfAbsent(place, name);
            if (other != null) {
                throw block.get("address")
                        .error("the peer " + other + " already has " + place + "; each needs its own address");
            }
            peers.put(name, peer);
        });
        return Collections.unmodifiableSortedMap(peers);
    }

    private PeerConfig peer(String name, PeerKeys peer) {
        IpAddress address = host(peer.get("address"));
        long asn = peer.get("asn").asn();
        boolean internal = asn == localAsn;
        PortConfig port = PortConfig.holding(cards.values(), address);
        if (port != null && address.equals(port.addressFacing(address))) {
            throw peer.get("address")
                    .error(address + " is the chassis's own address on " + port.fullName() + "; write the peer's");
        }
        NodeConfig card = card(peer, port);
        boolean listens = port != null || card.bgpListen(address.family()) != null;
        String remedy =
                "give " + card.name() + " a bgp-listen address" + (card.bgpListen() == null ? "" : " of its family");
        boolean passive = peer.get("passive", "false").bool();
        if (passive && !listens) {
            throw peer.get("passive").error("a passive peer must be able to connect; " + remedy);
        }
        Duration failoverTime = offeredTime(peer, "graceful-failover", "off", "failover-time");
        if (failoverTime != null && !listens) {
            throw peer.get("graceful-failover").error("the peer must be able to call back; " + remedy);
        }
        Policy importPolicy = policy(peer, internal, "import", "accepted from");
        Policy exportPolicy = policy(peer, internal, "export", "sent to");
        PeerRouting routing = routing(peer, address, port, internal);
        if (!exportPolicy.equals(Policy.NONE) && (!internal || routing.nextHopSelf())) {
            requireNextHops(peer, address, routing);
        }
        Duration holdTime = holdTime(peer.get("hold-time", "90s"));
        return new PeerConfig(
                name,
                address,
                peer.get("port", "179").integer(1, 65535),
                asn,
                card.name(),
                passive,
                importPolicy,
                exportPolicy,
                holdTime,
                peer.get("connect-retry", "30s").duration(Duration.ofMillis(100), LONGEST_TIMER),
                peer.find("send-hold-time")
                        .map(value -> sendHoldTime(value, holdTime))
                        .orElse(null),
                offeredTime(peer, "graceful-restart", "on", "restart-time"),
                failoverTime,
                routing,
                security(peer),
                shutdown(peer));
    }

    private NodeConfig card(PeerKeys peer, @Nullable PortConfig port) {
        String usual = port == null ? cards.firstKey() : port.card();
        Value name = port != null || cards.size() == 1 ? peer.get("line-card", usual) : peer.get("line-card");
        String card = name.reference("line card", cards.keySet());
        if (port != null && !card.equals(usual)) {
            throw name.error("the peer is in the subnet of " + port.fullName() + "; write line-card = " + usual);
        }
        return requireNonNull(cards.get(card));
    }

    private PeerRouting routing(PeerKeys peer, IpAddress address, @Nullable PortConfig port, boolean internal) {
        List<Family> families = peer.has("families")
                ? peer.list("families").stream()
                        .map(value -> value.keyword(Family.class))
                        .distinct()
                        .sorted()
                        .toList()
                : List.of(address.family());
        if (families.isEmpty()) {
            throw peer.get("families").error("must name ipv4, ipv6 or both");
        }
        SortedMap<Family, IpAddress> nextHops = new TreeMap<>();
        for (Value value : peer.list("next-hop")) {
            IpAddress nextHop = host(value);
            if (nextHops.put(nextHop.family(), nextHop) != null) {
                throw value.error("give at most one IPv4 and one IPv6 address");
            }
        }
        if (port != null) {
            port.addresses().stream()
                    .map(InterfaceAddress::address)
                    .filter(own -> own.family() != address.family())
                    .forEach(own -> nextHops.putIfAbsent(own.family(), own));
        }
        boolean client = peer.get("route-reflector-client", "off").bool();
        if (client && !internal) {
            throw peer.get("route-reflector-client")
                    .error("a client must be an internal peer, with asn = " + localAsn + "; remove the key");
        }
        Value restart = peer.get("max-prefixes-restart", "5m");
        return new PeerRouting(
                families,
                List.copyOf(nextHops.values()),
                peer.get("next-hop-self", "off").bool(),
                client,
                peer.find("max-prefixes")
                        .map(value -> value.integer(1, MAX_PREFIXES))
                        .orElse(PeerRouting.DEFAULT_MAX_PREFIXES),
                restart.text().equalsIgnoreCase("off")
                        ? null
                        : restart.duration(Duration.ofSeconds(1), Duration.ofDays(7)),
                peer.get("extended-messages", "on").bool());
    }

    private static void requireNextHops(PeerKeys peer, IpAddress address, PeerRouting routing) {
        for (Family family : routing.families()) {
            if (routing.ownNextHop(family, address) == null) {
                String example = family == Family.IPV4 ? "192.0.2.1" : "\"2001:db8::1\"";
                throw peer.get("families")
                        .error(family.title() + " routes on an "
                                + address.family().title() + " session need the chassis's " + family.title()
                                + " address; write it like next-hop = " + example);
            }
        }
    }

    private static PeerSecurity security(PeerKeys peer) {
        return new PeerSecurity(
                peer.find("password").map(PeerReader::password).orElse(null),
                peer.find("multihop").map(PeerReader::hops).orElse(0),
                peer.get("ttl-security", "off").bool());
    }

    private static Password password(Value value) {
        Password password = new Password(value.text());
        if (password.bytes().length == 0 || password.bytes().length > Password.MAX_BYTES) {
            throw value.error("must have 1 to " + Password.MAX_BYTES + " bytes");
        }
        return password;
    }

    private static int hops(Value value) {
        if (value.text().matches("-?[0-9]+")) {
            return value.integer(1, 255);
        }
        return value.bool() ? DEFAULT_HOPS : 0;
    }

    private static @Nullable String shutdown(PeerKeys peer) {
        Value message = peer.get("shutdown-message", "");
        int bytes = message.text().getBytes(StandardCharsets.UTF_8).length;
        if (bytes > Notification.MAX_MESSAGE_BYTES) {
            throw message.error(
                    bytes + " bytes are more than the " + Notification.MAX_MESSAGE_BYTES + " that fit (RFC 9003)");
        }
        return peer.get("shutdown", "off").bool() ? message.text() : null;
    }

    /** The timer of a capability, which has twelve bits of seconds; null if the capability is off. */
    private static @Nullable Duration offeredTime(PeerKeys peer, String capability, String fallback, String timer) {
        Value value = peer.get(timer, "120s");
        Duration time = value.duration(Duration.ofSeconds(1), Duration.ofSeconds(4095));
        if (time.toMillisPart() != 0) {
            throw value.error(value.text() + " must be whole seconds");
        }
        return peer.get(capability, fallback).bool() ? time : null;
    }

    private Policy policy(PeerKeys peer, boolean internal, String key, String direction) {
        Value policy = peer.get(key, internal ? "all" : "none");
        if (!internal && !peer.has(key)) {
            warnings.add(policy.describe("not set, so no route is " + direction + " this peer (RFC 8212); write " + key
                    + " = all or " + key + " = none"));
        }
        return policies.policy(policy);
    }

    /** A peer's address, or a next hop. */
    static IpAddress host(Value value) {
        IpAddress address = value.address();
        if (!address.unicast()) {
            throw value.error(address + " is not the address of a host");
        }
        if (address.ipv6LinkLocal()) {
            throw value.error(address + " is link-local, which BGP here does not support; write a global address");
        }
        return address;
    }

    private static Duration holdTime(Value value) {
        Duration time = value.duration();
        boolean inRange = time.toSeconds() >= 3 && time.compareTo(LONGEST_TIMER) <= 0;
        if (!time.isZero() && (!inRange || time.toMillisPart() != 0)) {
            throw value.error(value.text() + " must be 0, or whole seconds from 3s to 65535s");
        }
        return time;
    }

    private static Duration sendHoldTime(Value value, Duration holdTime) {
        Duration time = value.duration(Duration.ofSeconds(1), Duration.ofDays(7));
        if (time.compareTo(holdTime) <= 0) {
            throw value.error(
                    value.text() + " must be longer than the hold time of " + Units.duration(holdTime) + " (RFC 9687)");
        }
        return time;
    }
}
