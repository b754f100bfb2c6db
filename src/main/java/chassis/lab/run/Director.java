package chassis.lab.run;

import static java.util.Objects.requireNonNull;

import chassis.api.ApiException;
import chassis.config.ChassisConfig;
import chassis.config.Fault;
import chassis.config.FaultReader;
import chassis.config.InputException;
import chassis.fabric.status.EngineState;
import chassis.fabric.status.RedundancyStatus;
import chassis.lab.host.LabException;
import chassis.lab.host.Pause;
import chassis.lab.host.Rack;
import chassis.lab.model.Model;
import chassis.lab.peer.PeerOrder;
import chassis.lab.scenario.Role;
import chassis.lab.scenario.Step;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Brings the chassis up and takes the scenario's steps. */
final class Director {
    private static final Duration START_TIMEOUT = Duration.ofMinutes(3);
    private static final String SWITCHOVER = "switchover";

    private final ChassisConfig chassis;
    private final Rack rack;
    private final Workload workload;
    private final Watch watch;
    private final Journal journal;
    private final Inquest inquest;
    private @Nullable String killed;

    Director(ChassisConfig chassis, Rack rack, Workload workload, Watch watch, Journal journal, Inquest inquest) {
        this.inquest = inquest;
        this.chassis = chassis;
        this.rack = rack;
        this.workload = workload;
        this.watch = watch;
        this.journal = journal;
    }

    /** Every scenario begins with the engine whose name sorts lowest as the active one, whoever won the start. */
    void awaitChassis() {
        String lowest = chassis.engines().firstKey();
        watch.await("the chassis is up with " + lowest + " active", START_TIMEOUT, () -> {
            RedundancyStatus status = rack.witness().redundancy();
            Optional<String> obstacle = Watch.unready(status);
            if (obstacle.isPresent() || lowest.equals(status.active())) {
                return obstacle;
            }
            rack.witness().switchover(lowest);
            return Optional.of(status.active() + " is active");
        });
    }

    void take(Step step) {
        try {
            Pause.of(step.at().minus(journal.sinceStart()));
            watch.await(step.when(), step.timeout());
            Pause.of(step.after());
            if (step.action() instanceof Step.Inject inject) {
                inject(
                        step,
                        inject.faults().stream()
                                .map(fault -> aimed(fault, step))
                                .toList());
            } else if (step.action() instanceof Step.Switchover switchover) {
                String to = resolve(switchover.to(), step);
                begin(step, "switch over to " + to);
                rack.witness().switchover(to);
                inquest.count(SWITCHOVER);
            } else if (step.action() instanceof Step.MakeActive wanted) {
                makeActive(wanted.engine(), step);
            } else if (step.action() instanceof Step.Stretch stretch) {
                begin(step, null);
                inquest.begin(stretch);
            } else if (step.action() instanceof Step.ReliedOn premise) {
                begin(step, null);
                inquest.reliedOn(premise.standby());
            } else if (step.action() instanceof Step.Audit) {
                begin(step, null);
                inquest.audit(watch);
            } else if (step.action() instanceof Step.Instruct instruct) {
                String orders =
                        instruct.orders().stream().map(PeerOrder::describe).collect(Collectors.joining(" and "));
                begin(step, "tell " + instruct.peer() + " to " + orders);
                instruct.orders().forEach(order -> workload.peers().order(instruct.peer(), order));
            } else {
                begin(step, null);
            }
        } catch (LabException | ApiException e) {
            throw new LabException(step.location().describe(String.valueOf(e.getMessage())));
        }
    }

    private void makeActive(String engine, Step step) {
        boolean needed = !engine.equals(rack.witness().redundancy().active());
        begin(step, needed ? "switch over to " + engine : null);
        if (needed) {
            watch.await(engine + " is active", step.timeout(), () -> {
                if (!engine.equals(rack.witness().redundancy().active())) {
                    rack.witness().switchover(engine);
                }
                return Optional.empty();
            });
            inquest.count(SWITCHOVER);
        }
    }

    private void inject(Step step, List<Fault> faults) {
        faults.stream()
                .filter(fault ->
                        fault instanceof Fault.Kill || fault instanceof Fault.Restart || fault instanceof Fault.Freeze)
                .forEach(fault -> rack.fetchEvents(fault.target()));
        inquest.beforeFault();
        begin(step, faults.stream().map(Fault::describe).collect(Collectors.joining(" and ")));
        faults.stream().filter(Fault.Kill.class::isInstance).forEach(fault -> killed = fault.target());
        rack.inject(faults);
        faults.forEach(fault -> inquest.count(fault.keyword()));
    }

    private void begin(Step step, @Nullable String action) {
        if (step.name() != null) {
            journal.name(step.name());
        }
        if (action != null) {
            journal.action(action);
            workload.peers().tell(Model::action);
        }
    }

    /** The fault with names in place of roles. */
    private Fault aimed(Fault fault, Step step) {
        String target = resolve(fault.target(), step);
        if (fault instanceof Fault.Partition partition) {
            Set<String> others = new TreeSet<>();
            partition.from().forEach(other -> others.add(resolve(other, step)));
            others.remove(target);
            return new Fault.Partition(target, others);
        }
        Map<String, Object> fields = new HashMap<>(fault.settings());
        fields.put("fault", fault.keyword());
        fields.put(
                "target",
                target + fault.writtenTarget().substring(fault.target().length()));
        try {
            return FaultReader.readJson(fields, chassis);
        } catch (InputException e) {
            throw new LabException(String.valueOf(e.getMessage()));
        }
    }

    private String resolve(String node, Step step) {
        Role role = Role.of(node);
        if (role == null) {
            return node;
        }
        if (role == Role.KILLED) {
            return requireNonNull(killed);
        }
        EngineState wanted = role == Role.ACTIVE ? EngineState.ACTIVE : EngineState.STANDBY;
        SortedSet<String> found = new TreeSet<>();
        watch.await("an engine is " + node, step.timeout(), () -> {
            rack.witness().redundancy().engines().forEach((name, engine) -> {
                if (engine.state() == wanted && rack.awake(name)) {
                    found.add(name);
                }
            });
            return Watch.unless(!found.isEmpty(), "none is");
        });
        return found.first();
    }
}
