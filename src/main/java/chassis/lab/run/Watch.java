package chassis.lab.run;

import static java.util.Objects.requireNonNull;

import chassis.bgp.session.SessionState;
import chassis.config.Text;
import chassis.config.Units;
import chassis.fabric.status.EngineState;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.SessionStatus;
import chassis.lab.host.LabException;
import chassis.lab.host.Polling;
import chassis.lab.host.Rack;
import chassis.lab.model.Model;
import chassis.lab.scenario.Bound;
import chassis.lab.scenario.Condition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tests conditions against the running chassis, and waits for them. */
final class Watch {
    private static final Duration INTERVAL = Duration.ofMillis(100);

    private final Rack rack;
    private final Workload workload;
    private final Journal journal;

    Watch(Rack rack, Workload workload, Journal journal) {
        this.rack = rack;
        this.workload = workload;
        this.journal = journal;
    }

    /** Waits until there is no obstacle, and otherwise gives the last one. An API that does not answer is one. */
    Optional<String> outlast(Duration timeout, Supplier<Optional<String>> obstacle) {
        return new Polling(timeout, INTERVAL).outlast(() -> {
            rack.checkAlive();
            return obstacle.get();
        });
    }

    /** The same, but a timeout ends the run. */
    void await(String goal, Duration timeout, Supplier<Optional<String>> obstacle) {
        outlast(timeout, obstacle).ifPresent(last -> {
            throw new LabException("waited " + Units.duration(timeout) + " until " + goal + ", but " + last);
        });
    }

    /** Waits until the conditions hold together. */
    void await(List<Condition> conditions, Duration timeout) {
        await(
                conditions.stream().map(Condition::describe).collect(Collectors.joining(" and ")),
                timeout,
                () -> conditions.stream()
                        .map(this::obstacle)
                        .flatMap(Optional::stream)
                        .findFirst());
    }

    private Optional<String> obstacle(Condition condition) {
        if (condition instanceof Condition.TableLoaded) {
            return workload.unloaded();
        } else if (condition instanceof Condition.Replayed) {
            return workload.replays().unfinished();
        } else if (condition instanceof Condition.SwitchoverReady) {
            return sessionDown().or(this::switchoverUnready);
        } else if (condition instanceof Condition.AllMirrored) {
            return sessionDown()
                    .or(this::switchoverUnready)
                    .or(() ->
                            standbyBehind((name, engine) -> rack.awake(name) && engine.state() != EngineState.ACTIVE));
        } else if (condition instanceof Condition.Settled) {
            return rack.asleep()
                    .map(node -> node + " is dead or frozen")
                    .or(() -> unready(redundancy()))
                    .or(() -> obstacle(new Condition.AllMirrored()))
                    .or(this::unbound);
        } else if (condition instanceof Condition.Mirrors wanted) {
            return sessionDown()
                    .or(this::switchoverUnready)
                    .or(() -> standbyBehind((name, engine) -> name.equals(wanted.engine())));
        } else if (condition instanceof Condition.CaughtUp) {
            return logBehind();
        } else if (condition instanceof Condition.Recovered) {
            String active = redundancy().active();
            return unless(active != null && rack.awake(active), "no engine is active")
                    .or(this::sessionDown);
        } else if (condition instanceof Condition.EngineIs wanted) {
            EngineState state =
                    requireNonNull(redundancy().engines().get(wanted.engine())).state();
            return unless(state == wanted.state(), wanted.engine() + " is " + Text.keyword(state));
        } else if (condition instanceof Condition.SessionIs wanted) {
            SessionStatus session = requireNonNull(rack.witness().sessions().get(wanted.peer()));
            return down(wanted.peer(), session)
                    .or(() -> unless(
                            session.protection() == wanted.protection(),
                            "the protection of " + wanted.peer() + " is " + Text.keyword(session.protection())));
        } else if (condition instanceof Condition.EventOccurred wanted) {
            return unless(
                    !journal.recent(wanted.pattern()).isEmpty(),
                    "there was no " + wanted.pattern().describe());
        } else if (condition instanceof Condition.BindingIs wanted) {
            String found = wanted.pattern().found(rack.witness().bindings());
            return unless(
                    found.equals(wanted.pattern().wanted()), wanted.pattern().describe(found));
        } else if (condition instanceof Condition.PeerHolds wanted) {
            boolean holds = workload.peers().ask(model -> model.holds(wanted.peer(), wanted.prefix()));
            return unless(
                    holds == wanted.holds(), new Condition.PeerHolds(wanted.peer(), wanted.prefix(), holds).describe());
        }
        Bound bound = ((Condition.FigureIs) condition).bound();
        long value = bound.measure(workload.peers().ask(Model::figures));
        return unless(
                bound.admits(value),
                "the figure for " + bound.figure().label() + " is "
                        + bound.figure().format(value));
    }

    private Optional<String> switchoverUnready() {
        RedundancyStatus status = redundancy();
        return unless(status.switchoverReady(), String.valueOf(status.reason()));
    }

    /** An engine that is down or syncing, or a card that does not obey the active one. */
    static Optional<String> unready(RedundancyStatus status) {
        Stream<String> engines = status.engines().entrySet().stream()
                .filter(engine -> Set.of(EngineState.DOWN, EngineState.SYNCING)
                        .contains(engine.getValue().state()))
                .map(engine -> engine.getKey() + " is "
                        + Text.keyword(engine.getValue().state()));
        Stream<String> cards = status.cards().entrySet().stream()
                .filter(card ->
                        !card.getValue().up() || !Objects.equals(card.getValue().master(), status.active()))
                .map(card -> card.getKey() + " does not obey the active engine");
        return unless(status.active() != null, "no engine is active")
                .or(() -> Stream.concat(engines, cards).findFirst());
    }

    private Optional<String> unbound() {
        List<String> obstacles = new ArrayList<>();
        rack.witness()
                .bindings()
                .forEach((card, protocols) -> protocols.forEach((protocol, binding) -> {
                    if (binding.active() == null
                            || binding.backups().size() < binding.engines().size() - 1) {
                        obstacles.add(card + " has " + protocol + " on "
                                + Objects.requireNonNullElse(binding.active(), "no engine") + ", with the backups "
                                + binding.backups());
                    }
                }));
        return obstacles.stream().findFirst();
    }

    private Optional<String> standbyBehind(BiPredicate<String, RedundancyStatus.Engine> counts) {
        int sessions = rack.witness().sessions().size();
        return redundancy().engines().entrySet().stream()
                .filter(engine -> counts.test(engine.getKey(), engine.getValue()))
                .filter(engine -> engine.getValue().state() != EngineState.STANDBY
                        || engine.getValue().sessionsMirrored() < sessions)
                .findFirst()
                .map(engine -> engine.getKey() + " is "
                        + Text.keyword(engine.getValue().state()) + " and mirrors "
                        + engine.getValue().sessionsMirrored() + " of " + sessions + " sessions");
    }

    private Optional<String> logBehind() {
        RedundancyStatus status = redundancy();
        if (status.active() == null) {
            return Optional.of("no engine is active");
        }
        long newest = requireNonNull(status.engines().get(status.active())).sequence();
        return status.engines().entrySet().stream()
                .filter(engine ->
                        rack.awake(engine.getKey()) && engine.getValue().sequence() != newest)
                .findFirst()
                .map(engine ->
                        engine.getKey() + " is at entry " + engine.getValue().sequence() + " of " + newest);
    }

    private Optional<String> sessionDown() {
        return rack.witness().sessions().entrySet().stream()
                .flatMap(session -> down(session.getKey(), session.getValue()).stream())
                .findFirst();
    }

    private RedundancyStatus redundancy() {
        return rack.witness().redundancy();
    }

    private static Optional<String> down(String peer, SessionStatus session) {
        return unless(
                session.state() == SessionState.ESTABLISHED,
                "the session with " + peer + " is " + Text.keyword(session.state()));
    }

    static Optional<String> unless(boolean met, String obstacle) {
        return met ? Optional.empty() : Optional.of(obstacle);
    }
}
