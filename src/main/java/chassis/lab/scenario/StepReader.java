package chassis.lab.scenario;

import chassis.config.Fault;
import chassis.config.FaultReader;
import chassis.config.Section;
import chassis.config.Text;
import chassis.config.Value;
import chassis.lab.peer.Feed;
import chassis.lab.peer.PeerOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the steps, in their order. */
final class StepReader {
    private static final Duration LONGEST = Duration.ofHours(1);
    private static final List<String> TIMING = List.of("name", "at", "when", "timeout", "after");

    private final Names names;
    private final List<PeerPlan> peers;
    private final Origins origins;
    private final boolean oneJvm;
    private boolean anyKilled;

    StepReader(Names names, List<PeerPlan> peers, Origins origins, boolean oneJvm) {
        this.origins = origins;
        this.names = names;
        this.peers = peers;
        this.oneJvm = oneJvm;
    }

    Step read(Section step) {
        Step.Action action = action(step);
        Set<Condition> when = new LinkedHashSet<>();
        if (Stream.of("churn", "announce", "withdraw", "restart", "tests", "audit")
                .anyMatch(step::has)) {
            // The load can be checked only while the tables stand still.
            when.add(new Condition.TableLoaded());
        }
        step.list("when").forEach(value -> when.addAll(ConditionReader.read(value, names)));
        return new Step(
                step.location(),
                step.find("name").map(names::declareStep).orElse(null),
                step.get("at", "0").duration(Duration.ZERO, LONGEST),
                List.copyOf(when),
                step.get("timeout", "60s").duration(Duration.ZERO, LONGEST),
                step.get("after", "0").duration(Duration.ZERO, LONGEST),
                action);
    }

    private Step.@Nullable Action action(Section step) {
        if (step.has("faults")) {
            return together(allow(step, "faults").get("faults"));
        }
        if (step.has("fault") || step.has("target")) {
            return new Step.Inject(List.of(fault(step, TIMING)));
        }
        if (step.has("switchover")) {
            Set<String> choices = new TreeSet<>(names.chassis().engines().keySet());
            choices.addAll(List.of(Text.keyword(Role.STANDBY), Text.keyword(Role.KILLED)));
            Value to = allow(step, "switchover").get("switchover");
            checkRole(to);
            return new Step.Switchover(to.reference("engine", choices));
        }
        if (step.has("peer")) {
            return instruct(allow(step, "peer", "churn", "reading", "announce", "withdraw", "restart"));
        }
        if (step.has("make-active")) {
            return new Step.MakeActive(names.engine(allow(step, "make-active").get("make-active")));
        }
        if (step.has("relied-on")) {
            return new Step.ReliedOn(names.engine(allow(step, "relied-on").get("relied-on")));
        }
        if (step.has("tests")) {
            return stretch(allow(step, "tests", "may-lose"));
        }
        if (step.has("audit")) {
            return allow(step, "audit").get("audit").bool() ? new Step.Audit() : null;
        }
        allow(step, "fault", "faults", "switchover", "peer", "make-active", "relied-on", "tests", "audit");
        return null;
    }

    private Step.Stretch stretch(Section step) {
        Section losses = step.section("may-lose").allow("sessions", "routes", "probes");
        return new Step.Stretch(
                step.get("tests").keyword(Promise.class),
                losses.list("sessions").stream().map(names::session).collect(Collectors.toSet()),
                losses.list("routes").stream().map(names::peer).collect(Collectors.toSet()),
                losses.list("probes").stream().map(names::card).collect(Collectors.toSet()));
    }

    private Step.Inject together(Value list) {
        List<Fault> faults = list.list().stream()
                .map(entry -> fault(entry.section(), List.of()))
                .toList();
        if (faults.isEmpty()) {
            throw list.error("list at least one fault");
        }
        return new Step.Inject(faults);
    }

    private Fault fault(Section block, List<String> otherKeys) {
        Fault fault = FaultReader.read(block, names.withRoles(), otherKeys.toArray(String[]::new));
        if (oneJvm && (fault instanceof Fault.Freeze || fault instanceof Fault.Thaw)) {
            throw block.get("fault")
                    .error(fault.keyword() + " needs a process for each node; remove hosting = one-jvm");
        }
        checkRole(block.get("target"), fault.target());
        block.list("from").forEach(this::checkRole);
        anyKilled |= fault instanceof Fault.Kill;
        if (fault instanceof Fault.Partition && !block.has("from")) {
            Set<String> others = new TreeSet<>(names.chassis().nodes().keySet());
            others.remove(fault.target());
            return new Fault.Partition(fault.target(), others);
        }
        return fault;
    }

    private void checkRole(Value node) {
        checkRole(node, node.text());
    }

    private void checkRole(Value source, String node) {
        if (Role.of(node) == Role.KILLED && !anyKilled) {
            throw source.error("no earlier step kills a node");
        }
    }

    private Step.Instruct instruct(Section step) {
        String peer = names.peer(step.get("peer"));
        List<PeerOrder> orders = new ArrayList<>();
        if (names.isNeighbour(peer)) {
            allow(step, "peer", "announce", "withdraw");
            step.list("announce").forEach(prefix -> origins.claim(peer, prefix));
        } else {
            step.list("announce").forEach(origins::claimForBgp);
        }
        if (step.has("churn")) {
            if (peers.stream().noneMatch(plan -> plan.name().equals(peer) && plan.hasRoutes())) {
                throw step.get("churn").error(peer + " has no routes to change; give it routes or mrt");
            }
            orders.add(new PeerOrder.SetChurn(step.get("churn").integer(0, PeerPlan.MAX_CHURN)));
        }
        step.find("reading").ifPresent(reading -> orders.add(new PeerOrder.SetReading(reading.bool())));
        step.find("restart").ifPresent(restart -> orders.add(restart(restart.section())));
        if (step.has("announce")) {
            orders.add(new PeerOrder.Announce(ConditionReader.prefixes(step, "announce")));
        }
        if (step.has("withdraw")) {
            orders.add(new PeerOrder.Withdraw(ConditionReader.prefixes(step, "withdraw")));
        }
        if (orders.isEmpty()) {
            throw step.error("say what " + peer + " should do: churn, reading, announce, withdraw or restart");
        }
        return new Step.Instruct(peer, List.copyOf(orders));
    }

    private static PeerOrder restart(Section restart) {
        Value down = restart.allow("down", "forget", "end-of-rib").get("down", "1s");
        boolean forever = down.text().equalsIgnoreCase("forever");
        if (forever) {
            restart.allow("down");
        }
        return new PeerOrder.Restart(
                forever ? null : down.duration(Duration.ZERO, LONGEST),
                restart.get("forget", "0").integer(0, Feed.MAX_ROUTES),
                restart.get("end-of-rib", "on").bool());
    }

    private static Section allow(Section step, String... keys) {
        return step.allow(Stream.concat(TIMING.stream(), Arrays.stream(keys)).toList());
    }
}
