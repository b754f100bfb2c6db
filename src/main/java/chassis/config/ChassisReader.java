package chassis.config;

import chassis.net.Family;
import chassis.net.IpAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;

/** Reads the {@code chassis} block. */
final class ChassisReader {
    private ChassisReader() {}

    static Configuration read(Section section, Path file) {
        section.allow(
                "asn",
                "router-id",
                "state-dir",
                "fabric",
                "engines",
                "line-cards",
                "forwarding",
                "redundancy",
                "bgp",
                "rip",
                "static-routes",
                "links",
                "binding",
                "api",
                "faults");
        long asn = section.get("asn").asn();
        IpAddress routerId = section.get("router-id").address();
        if (routerId.family() != Family.IPV4 || routerId.unspecified()) {
            throw section.get("router-id").error("must be an IPv4 address other than 0.0.0.0");
        }
        List<String> warnings = new ArrayList<>();
        NodeReader nodes = new NodeReader(ApiAccess.read(section.section("api"), file));
        SortedMap<String, NodeConfig> engines =
                nodes.engines(section.get("engines").section());
        SortedMap<String, NodeConfig> cards =
                nodes.cards(section.get("line-cards").section());
        nodes.checkFailoverPorts(section.section("engines"), cards.values());
        Section forwarding = section.section("forwarding").allow("convergence-timer", "recovery");
        Section bgp = section.section("bgp").allow(BgpReader.KEYS);
        ChassisConfig chassis = new ChassisConfig(
                asn,
                routerId,
                section.get("state-dir", "state").pathBeside(file),
                FabricReader.certificates(section, file, warnings),
                engines,
                cards,
                RedundancyReader.read(section.section("redundancy"), engines.keySet()),
                forwarding.get("convergence-timer", "120s").duration(Duration.ofSeconds(1), Duration.ofDays(1)),
                forwarding.get("recovery", "sweep").keyword(TableRecovery.class),
                BgpReader.read(bgp, routerId),
                new PeerReader(asn, cards, new PolicyReader(bgp, asn), warnings).read(bgp),
                BindingReader.read(section, engines.keySet(), cards.keySet()),
                StaticRouteReader.read(section),
                section.has("rip") ? RipReader.read(section.section("rip"), cards.keySet(), warnings) : null);
        List<ScheduledFault> faults = section.list("faults").stream()
                .map(entry -> scheduled(entry.section(), chassis))
                .sorted(Comparator.comparing(ScheduledFault::at))
                .toList();
        return new Configuration(
                chassis, faults, warnings.stream().map(Text::printable).toList(), nodes.listeners());
    }

    private static ScheduledFault scheduled(Section entry, ChassisConfig chassis) {
        Fault fault = FaultReader.read(entry, chassis, "at");
        return new ScheduledFault(entry.get("at").duration(), fault);
    }
}
