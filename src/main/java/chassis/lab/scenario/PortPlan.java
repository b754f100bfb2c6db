package chassis.lab.scenario;

import chassis.config.PortConfig.Impairment;
import chassis.config.Section;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;

/** The emulated port of a peer with {@code transport = packet}. Each such peer has a port and a subnet of its own. */
final class PortPlan {
    /** 198.18.0.0/15 is set aside for benchmarks (RFC 2544), and no generated route lies in it. */
    private static final int LOWEST_SUBNET = 198 << 24 | 18 << 16;

    private PortPlan() {}

    static boolean onPort(Section peer) {
        boolean packet = peer.get("transport", "socket")
                .keyword(List.of("socket", "packet"))
                .equals("packet");
        if (!packet && peer.has("impair")) {
            throw peer.get("impair").error("only a packet port can be impaired; write transport = packet");
        }
        return packet;
    }

    static IpAddress peerAddress(int number) {
        return IpAddress.ipv4(LOWEST_SUBNET | number << 8 | 2);
    }

    /** What the peer adds to the chassis's configuration. */
    static Map<String, ?> settings(PeerPlan peer, String card, IntSupplier ports) {
        if (!onPort(peer.source())) {
            return Map.of();
        }
        Map<String, Object> port = Map.of(
                "emulated",
                Map.of("listen", loopback(ports), "remote", loopback(ports)),
                "addresses",
                List.of(IpAddress.ipv4(peer.address().ipv4Bits() - 1) + "/24"),
                "impair",
                impairment(peer.source().section("impair"), peer.asn()));
        // The lab's model knows the chassis by one next hop, on either transport.
        Map<String, ?> session = Map.of("next-hop", ChassisPlan.ADDRESS.toString());
        return Map.of(
                "line-cards", Map.of(card, Map.of("ports", Map.of(peer.name(), port))),
                "bgp", Map.of("peers", Map.of(peer.name(), session)));
    }

    /** The values are checked here, where they still have their lines. */
    private static Map<String, Object> impairment(Section written, long defaultSeed) {
        Impairment read = Impairment.read(written, defaultSeed);
        return Map.of(
                "loss", read.loss(),
                "delay", read.delay().toMillis() + "ms",
                "duplication", read.duplication(),
                "reordering", read.reordering(),
                "seed", read.seed());
    }

    private static String loopback(IntSupplier ports) {
        return new Endpoint(ChassisPlan.ADDRESS, ports.getAsInt()).toString();
    }
}
