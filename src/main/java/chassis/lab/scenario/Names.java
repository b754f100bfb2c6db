package chassis.lab.scenario;

import chassis.config.ChassisConfig;
import chassis.config.NodeConfig;
import chassis.config.Text;
import chassis.config.Value;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** What a scenario can refer to: its nodes, its peers, the roles, and the steps named so far. */
final class Names {
    private final ChassisConfig chassis;
    private final Set<String> steps = new TreeSet<>(Set.of(EventPattern.BOOT, EventPattern.START));
    private final List<String> neighbours;

    Names(ChassisConfig chassis, List<NeighbourPlan> neighbours) {
        this.neighbours = neighbours.stream().map(NeighbourPlan::name).toList();
        this.chassis = chassis;
    }

    ChassisConfig chassis() {
        return chassis;
    }

    /** The chassis with an engine for each role, against which a fault's names can be checked. */
    ChassisConfig withRoles() {
        SortedMap<String, NodeConfig> engines = new TreeMap<>(chassis.engines());
        for (Role role : Role.values()) {
            engines.put(Text.keyword(role), chassis.node(chassis.engines().firstKey()));
        }
        return new ChassisConfig(
                chassis.asn(),
                chassis.routerId(),
                chassis.stateDir(),
                chassis.certificates(),
                engines,
                chassis.cards(),
                chassis.redundancy(),
                chassis.convergenceTimer(),
                chassis.tableRecovery(),
                chassis.bgp(),
                chassis.peers(),
                chassis.binding(),
                chassis.staticRoutes(),
                chassis.rip());
    }

    String engine(Value value) {
        return value.reference("engine", chassis.engines().keySet());
    }

    String card(Value value) {
        return value.reference("line card", chassis.cards().keySet());
    }

    String node(Value value) {
        return value.reference("node", chassis.nodes().keySet());
    }

    /** Those of BGP and those of RIP. */
    Set<String> peers() {
        Set<String> names = new TreeSet<>(chassis.peers().keySet());
        names.addAll(neighbours);
        return names;
    }

    boolean isNeighbour(String peer) {
        return neighbours.contains(peer);
    }

    String session(Value value) {
        return value.reference("BGP peer", chassis.peers().keySet());
    }

    String peer(Value value) {
        return value.reference("peer", peers());
    }

    String nodeOrPeer(Value value) {
        Set<String> names = new TreeSet<>(chassis.nodes().keySet());
        names.addAll(chassis.peers().keySet());
        return value.reference("node or peer", names);
    }

    String step(Value value) {
        return value.reference("earlier step", steps);
    }

    String declareStep(Value value) {
        if (!steps.add(value.text())) {
            throw value.error(Text.quoted(value.text()) + " is taken; give the step another name");
        }
        return value.text();
    }
}
