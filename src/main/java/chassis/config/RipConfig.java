package chassis.config;

import chassis.fib.Application;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.Prefix;
import chassis.rip.CircuitSettings;
import chassis.rip.RipSettings;
import com.typesafe.config.ConfigFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * RIP on one line card.
 *
 * @param listen the socket for unicast neighbours. The interfaces use its port too.
 * @param bgpPrefixes BGP's routes are redistributed if they lie within one of these
 */
public record RipConfig(
        String card, Endpoint listen, RipSettings settings, Set<Application> redistribute, List<Prefix> bgpPrefixes) {

    /** Reads what {@link #text} wrote. */
    public static RipConfig parse(String text) {
        Section rip = Section.of(ConfigFactory.parseString(text).root().unwrapped());
        return RipReader.read(rip, Set.of(rip.get("line-card").text()), new ArrayList<>());
    }

    /** The {@code rip} block with every default spelled out. It holds the keys, so it is for engines, not for people. */
    public String text() {
        return RipWriter.write(this);
    }

    /** Whether the RTM offers RIP this application's route. */
    public boolean offers(Application application, Prefix prefix) {
        if (prefix.family() != Family.IPV4 || !redistribute.contains(application)) {
            return false;
        }
        return application != Application.BGP || bgpPrefixes.stream().anyMatch(range -> range.contains(prefix));
    }

    /** The kernel's interfaces and the card's packet ports on which RIP multicasts. */
    public List<String> interfaces() {
        return settings.circuits().stream()
                .filter(circuit -> circuit.neighbour() == null)
                .map(CircuitSettings::name)
                .toList();
    }

    public List<Endpoint> neighbours() {
        return settings.circuits().stream()
                .map(CircuitSettings::neighbour)
                .filter(Objects::nonNull)
                .toList();
    }
}
