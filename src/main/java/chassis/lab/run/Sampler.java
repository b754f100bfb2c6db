package chassis.lab.run;

import static java.util.Objects.requireNonNull;

import chassis.api.ApiClient;
import chassis.api.ApiException;
import chassis.bgp.session.SessionState;
import chassis.config.ChassisConfig;
import chassis.config.NodeConfig;
import chassis.config.Text;
import chassis.fabric.status.Binding;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.SessionStatus;
import chassis.lab.host.Pause;
import chassis.lab.host.Rack;
import chassis.lab.model.Figures;
import chassis.lab.model.Model;
import chassis.lab.peer.Neighbourhood;
import chassis.lab.report.Recording;
import chassis.lab.report.Recording.Gauge;
import chassis.lab.report.Standing;
import chassis.lab.report.Standing.State;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Fills a recording. Each source has a thread of its own, so that one which does not answer holds up no other. */
final class Sampler {
    private static final Duration INTERVAL = Duration.ofMillis(100);

    /** Whether a node is stopped costs nothing to ask, and a takeover's close-up starts from it. */
    private static final Duration SHORT_INTERVAL = Duration.ofMillis(10);

    /** A question about the sessions that has gone to a dead engine is never answered. */
    private static final Duration SESSIONS_TIMEOUT = Duration.ofMillis(500);

    /** How long the end of a run waits for the last samples. A frozen node gives none, nor a source that has failed. */
    private static final Duration LAST_SAMPLES_TIMEOUT = Duration.ofSeconds(1);

    private final ChassisConfig chassis;
    private final Rack rack;
    private final Neighbourhood peers;
    private final Journal journal;
    private final Recording recording;
    private final List<CompletableFuture<Void>> sources = new ArrayList<>();
    private volatile boolean stopped;

    Sampler(ChassisConfig chassis, Rack rack, Neighbourhood peers, Journal journal, Recording recording) {
        this.chassis = chassis;
        this.rack = rack;
        this.peers = peers;
        this.journal = journal;
        this.recording = recording;
        every(SHORT_INTERVAL, this::sampleRack);
        every(INTERVAL, this::samplePeers);
        every(INTERVAL, this::sampleEngines);
        every(INTERVAL, this::sampleSessions);
        every(INTERVAL, this::sampleBindings);
        for (NodeConfig card : chassis.cards().values()) {
            every(INTERVAL, () -> sampleCard(card));
            every(INTERVAL, () -> sampleTable(card));
        }
    }

    /** The peers' last sample is the final figures, so that the plots add up to the verdict. */
    void finish(Figures figures) {
        synchronized (this) {
            record(figures);
            stop();
        }
        Pause.until(CompletableFuture.allOf(sources.toArray(CompletableFuture<?>[]::new))
                .exceptionally(failure -> null)
                .completeOnTimeout(null, LAST_SAMPLES_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS));
        // A change at the very end would be a band of no width.
        recording.finish(Recording.Cast.of(chassis), journal.actions(), now() + 1);
    }

    void stop() {
        stopped = true;
    }

    /** A source is sampled once more after the stop, so that a change in the run's last moments shows. */
    private void every(Duration interval, Runnable sample) {
        sources.add(Pause.inBackground("sampler", () -> {
            while (!stopped) {
                sample.run();
                Pause.of(interval);
            }
            sample.run();
        }));
    }

    private void sampleRack() {
        chassis.nodes().keySet().forEach(node -> set(Gauge.STOPPED, node, rack.awake(node) ? 0 : 1));
    }

    private void samplePeers() {
        if (!stopped) {
            record(peers.ask(Model::figures));
        }
    }

    private synchronized void record(Figures figures) {
        if (stopped) {
            return;
        }
        figures.peers().forEach((name, peer) -> {
            set(Gauge.PEER_ROUTES, name, peer.routes());
            set(Gauge.CHANGES_RECEIVED, name, peer.changesReceived());
            set(Gauge.ROUTES_SENT_AGAIN, name, peer.routesSentAgain());
            set(Gauge.ROUTES_WITHDRAWN, name, peer.routesWithdrawn());
        });
        figures.neighbours().forEach((name, neighbour) -> {
            set(Gauge.PEER_ROUTES, name, neighbour.routes());
            set(Gauge.ROUTES_WITHDRAWN, name, neighbour.routesExpired() + neighbour.routesPoisoned());
        });
        figures.cards().forEach((name, card) -> {
            set(Gauge.PROBES_SENT, name, card.probes());
            set(Gauge.PROBES_LOST, name, card.lost());
        });
    }

    private void sampleEngines() {
        try {
            RedundancyStatus status = rack.witness().redundancy();
            status.engines().forEach((name, engine) -> recording.node(name).set(now(), standing(engine)));
        } catch (ApiException e) {
            // What was last said stands.
        }
    }

    /** A card is asked about itself, because cards do not hear each other. */
    private void sampleCard(NodeConfig card) {
        try {
            RedundancyStatus.Card status =
                    new ApiClient(card).redundancy().cards().get(card.name());
            recording.node(card.name()).set(now(), standing(requireNonNull(status)));
        } catch (ApiException e) {
            // What was last said stands.
        }
    }

    private void sampleSessions() {
        NodeConfig asked = Stream.concat(chassis.cards().values().stream(), chassis.engines().values().stream())
                .filter(node -> rack.awake(node.name()))
                .findFirst()
                .orElse(chassis.node(chassis.cards().firstKey()));
        long askedMillis = now();
        try {
            new ApiClient(asked, SESSIONS_TIMEOUT).sessions().forEach((peer, session) -> {
                recording.session(peer).set(now(), standing(session));
                set(Gauge.BUFFERED_BYTES, peer, session.bufferedBytes());
            });
        } catch (ApiException e) {
            chassis.peers().keySet().forEach(peer -> recording.session(peer).set(askedMillis, Standing.UP));
        }
    }

    private void sampleBindings() {
        try {
            rack.witness()
                    .bindings()
                    .forEach((card, protocols) -> protocols.forEach((protocol, binding) ->
                            recording.binding(card, protocol).set(now(), standing(binding))));
        } catch (ApiException e) {
            // What was last said stands.
        }
    }

    private void sampleTable(NodeConfig card) {
        try {
            set(
                    Gauge.CARD_ENTRIES,
                    card.name(),
                    new ApiClient(card.api()).forwarding(card.name(), 0).entries());
        } catch (ApiException e) {
            if (e.status() == ApiException.UNREACHABLE) {
                set(Gauge.CARD_ENTRIES, card.name(), 0);
            }
        }
    }

    private static Standing standing(RedundancyStatus.Engine engine) {
        String source = engine.upstream() == null ? "" : ", fed by " + engine.upstream();
        return switch (engine.state()) {
            case ACTIVE -> new Standing(State.ACTIVE, "active");
            case STANDBY -> new Standing(State.STANDBY, "standby" + source);
            case SYNCING -> new Standing(State.SYNCING, "syncing");
            case DOWN -> new Standing(State.UNHEARD, "not heard");
        };
    }

    private static Standing standing(RedundancyStatus.Card card) {
        if (!card.up()) {
            return new Standing(State.UNHEARD, "not heard");
        }
        return card.master() == null
                ? new Standing(State.UNHEARD, "no master")
                : new Standing(State.UP, "obeys " + card.master() + ", epoch " + card.epoch());
    }

    private static Standing standing(Binding binding) {
        if (binding.active() == null) {
            return new Standing(State.UNHEARD, "no engine");
        }
        String backups = binding.backups().isEmpty() ? "no backup" : "backup " + String.join(" ", binding.backups());
        return new Standing(State.UP, "on " + binding.active() + ", " + backups);
    }

    private static Standing standing(SessionStatus session) {
        if (session.state() != SessionState.ESTABLISHED) {
            return Standing.UP;
        }
        State state = State.valueOf(session.protection().name());
        return new Standing(state, Text.keyword(state).replace('-', ' '));
    }

    private void set(Gauge gauge, String name, long value) {
        recording.trace(gauge, name).set(now(), value);
    }

    private long now() {
        return journal.sinceStart().toMillis();
    }
}
