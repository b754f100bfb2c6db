package chassis.lab.scenario;

import chassis.config.ChassisConfig;
import chassis.config.Fault;
import chassis.config.InputException;
import chassis.config.Location;
import chassis.lab.peer.Grace;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The ways to recover that {@code chassis compare} tries. Each closes the rungs above its own. */
public enum Variant {
    NON_STOP_ROUTING("1 non-stop routing", true, true),
    GRACEFUL_FAILOVER("2 graceful failover", true, true),
    GRACEFUL_RESTART("3 graceful restart", false, true),
    COLD_RESTART("4 cold restart", false, false),
    PURGE_AND_RELOAD("purge and reload", false, false);

    /** For the traffic to start before the fault, and for its effects to show after the failure timeout. */
    private static final Duration MARGIN = Duration.ofSeconds(1);

    private static final Duration LOAD_TIMEOUT = Duration.ofMinutes(5);

    private final String title;
    private final boolean failover;
    private final boolean restart;

    Variant(String title, boolean failover, boolean restart) {
        this.title = title;
        this.failover = failover;
        this.restart = restart;
    }

    public String title() {
        return title;
    }

    /** The earliest step that takes a node, a process or a link away. */
    public static Step faultOf(Scenario scenario) {
        return scenario.steps().stream()
                .filter(step -> step.action() instanceof Step.Inject inject
                        && inject.faults().stream().anyMatch(Variant::disrupts))
                .findFirst()
                .orElseThrow(() -> new InputException(scenario.name()
                        + " has no fault to compare; add a step with kill, crash, restart, freeze or partition"));
    }

    /** The scenario's chassis, peers and traffic with that one fault. It expects just that the tables converge. */
    public Scenario of(Scenario scenario) {
        List<PeerPlan> peers = scenario.peers().stream()
                .map(peer -> peer.with(new Grace(restart, failover, Grace.NONE.time())))
                .toList();
        ChassisPlan chassis = scenario.chassis().with(peers, settings(peers));
        Step fault = faultOf(scenario);
        Location line = fault.location();
        ChassisConfig sample = chassis.sample().chassis();
        List<Condition> ready = this == NON_STOP_ROUTING && sample.engines().size() > 1
                ? List.of(new Condition.TableLoaded(), new Condition.AllMirrored())
                : List.of(new Condition.TableLoaded());
        Duration noticed = sample.redundancy().failureTimeout().plus(MARGIN);
        List<Step> steps = List.of(
                new Step(line, null, Duration.ZERO, ready, LOAD_TIMEOUT, MARGIN, fault.action()),
                new Step(line, null, Duration.ZERO, List.of(), Duration.ZERO, noticed, null),
                new Step(
                        line,
                        null,
                        Duration.ZERO,
                        List.of(new Condition.Recovered()),
                        scenario.convergenceTimeout(),
                        Duration.ZERO,
                        null));
        return new Scenario(
                scenario.name() + ", " + title,
                scenario.seed(),
                scenario.oneJvm(),
                chassis,
                peers,
                scenario.traffic(),
                steps,
                scenario.convergenceTimeout(),
                null,
                new Expectations(List.of(), Map.of(), null, List.of(), List.of(), List.of(), true, true),
                List.of());
    }

    private Map<String, ?> settings(List<PeerPlan> peers) {
        Map<String, Object> offers = new HashMap<>();
        peers.forEach(
                peer -> offers.put(peer.name(), Map.of("graceful-restart", restart, "graceful-failover", failover)));
        boolean purge = this == PURGE_AND_RELOAD;
        return Map.of(
                "redundancy", Map.of("non-stop-routing", this == NON_STOP_ROUTING),
                "forwarding", Map.of("recovery", purge ? "purge" : "sweep"),
                "bgp", Map.of("peers", offers, "retention", Map.of("transport", !purge)));
    }

    private static boolean disrupts(Fault fault) {
        return fault instanceof Fault.Kill
                || fault instanceof Fault.Crash
                || fault instanceof Fault.Restart
                || fault instanceof Fault.Freeze
                || fault instanceof Fault.Partition;
    }
}
