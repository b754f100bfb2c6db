package chassis.redundancy.overlay;

import chassis.redundancy.EventKind;
import chassis.redundancy.Events;
import chassis.redundancy.Interval;
import chassis.redundancy.Signal;
import chassis.redundancy.Surroundings;
import chassis.redundancy.overlay.EngineMessage.Receipt;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A card's side of one protocol: it finds the engines, delivers every input to all of them, and chooses the active
 * one. After any other call, the owner calls {@link #work}.
 */
public final class Distributor {

    /** The most that is kept since the last checkpoint. */
    private static final int MAX_INPUTS = 16_384;

    private static final long MAX_BYTES = 32L << 20;

    /** The card that it runs on. */
    public interface Card {
        /** The card's wall clock, which never goes back. */
        long timeMillis();

        /** The engines that have been heard of late, the nearest ones leading. */
        List<String> enginesHeard();

        /** The length of the path, or more than any path's with none. */
        int hops(String engine);

        @Nullable
        String bgpEngine();

        long holdDownMillis();

        /** It comes before the engine is told. */
        void granted(Protocol protocol, Lease lease);

        void forward(Protocol protocol, Output output);
    }

    /** One engine as the card sees it. */
    public record Standing(AssociationState state, long acknowledged) {}

    private final Surroundings context;
    private final Protocol protocol;
    private final Card card;
    private final long run;
    private final InputLog log = new InputLog();
    private final Map<String, Association> engines = new TreeMap<>();
    private final Choice choice;
    private final Interval search;
    private @Nullable Preference preference;
    private @Nullable Association active;
    private @Nullable Association summoned;
    private @Nullable Lease lease;
    private String reason = "";
    private boolean confirmed;
    private long epoch;
    private long outputsTaken;
    private int searches;

    public Distributor(Surroundings context, Protocol protocol, Card card) {
        this.context = context;
        this.protocol = protocol;
        this.card = card;
        run = context.random().nextLong();
        choice = new Choice(context, card);
        search = context.every(context.failureTimeoutMillis());
    }

    /** Whether so much has come since the last checkpoint that the owner should add only what cannot be had again. */
    public boolean full() {
        return log.head() - log.start() >= MAX_INPUTS || log.bytes() >= MAX_BYTES;
    }

    public void add(Payload payload) {
        log.take(null, List.of(new Input(log.head() + 1, card.timeMillis(), payload)));
    }

    /** Grants the active engine a new epoch, upon which it says everything again. */
    public void renew(String why) {
        if (active != null) {
            reason = why;
            grant(active);
        }
    }

    public void receive(String from, EngineMessage message) {
        Association engine = engines.get(from);
        if (engine == null) {
            enquiryAnswered(from, message);
            return;
        }
        if (message instanceof Receipt receipt && receipt.association() == engine.id()) {
            heard(engine, receipt);
        } else if (message instanceof EngineMessage.Unbound unbound && unbound.association() == engine.id()) {
            unbound(engine);
        } else if (message instanceof EngineMessage.Redirect redirect && active == null && !engine.bound()) {
            redirect(from, redirect.preference());
        }
    }

    /** The engine's process has ended. */
    public void ended(String name) {
        Association engine = engines.get(name);
        if (engine != null && engine.bound()) {
            drop(engine, "its process has ended");
        }
    }

    public void work() {
        if (preference == null) {
            seek();
        } else {
            for (Association engine : engines.values()) {
                watch(engine);
            }
            choose(preference);
            enquire();
        }
        engines.values().removeIf(engine -> !engine.bound() && !wanted(engine));
        engines.values().forEach(this::send);
    }

    public @Nullable Lease lease() {
        return lease;
    }

    public long epoch() {
        return epoch;
    }

    /** The number of the latest input. */
    public long head() {
        return log.head();
    }

    public long checkpoint() {
        return log.start();
    }

    /** In order of preference. */
    public Map<String, Standing> standings() {
        Map<String, Standing> standings = new LinkedHashMap<>();
        Stream.concat(preference == null ? Stream.empty() : preference.engines().stream(), engines.keySet().stream())
                .map(engines::get)
                .filter(Objects::nonNull)
                .forEach(engine -> {
                    AssociationState state = engine.state();
                    if (engine.equals(active) && state != AssociationState.DROPPED) {
                        state = confirmed ? AssociationState.ACTIVE : AssociationState.ACTIVATING;
                    }
                    standings.put(engine.engine, new Standing(state, engine.acknowledged()));
                });
        return standings;
    }

    /** Asks the nearest engine, and then each other in turn, until one accepts the card or points to its engines. */
    private void seek() {
        List<String> heard = card.enginesHeard();
        if (!heard.isEmpty() && (engines.isEmpty() || search.due())) {
            search.restart();
            String engine = heard.get(Math.floorMod(searches++, heard.size()));
            engines.computeIfAbsent(engine, name -> new Association(context, name));
        }
    }

    /** A reload may have named other engines since, and none of the card's own is there to say so. */
    private void enquire() {
        if (orphaned() && search.due()) {
            for (String engine : card.enginesHeard()) {
                if (!engines.containsKey(engine)) {
                    context.send(
                            engine,
                            new Signal.ToProtocol(
                                    protocol,
                                    new CardMessage.Bind(run, context.random().nextLong())));
                }
            }
        }
    }

    private void enquiryAnswered(String from, EngineMessage message) {
        if (message instanceof Receipt receipt
                && orphaned()
                && !receipt.preference().equals(preference)) {
            redirect(from, receipt.preference());
        }
    }

    private boolean orphaned() {
        return preference != null && engines.values().stream().allMatch(Association::silent);
    }

    private void redirect(String from, Preference next) {
        record(EventKind.BINDING_REDIRECTED, from, from + " points to " + String.join(", ", next.engines()));
        adopt(next);
    }

    private void adopt(Preference next) {
        preference = next;
        next.engines().forEach(engine -> engines.computeIfAbsent(engine, name -> new Association(context, name)));
    }

    private boolean wanted(Association engine) {
        return preference == null
                || preference.engines().contains(engine.engine)
                || engine.equals(active)
                || engine.equals(summoned);
    }

    private void heard(Association engine, Receipt receipt) {
        String name = engine.engine;
        // Engines may disagree for a moment during a reload. The active one has the say.
        if (preference == null || engine.equals(active)) {
            adopt(receipt.preference());
        }
        if (!engine.bound()) {
            String plan = name + " accepts the card, with " + receipt.applied() + " of "
                    + Events.count(log.head(), "message", "messages");
            boolean behind = receipt.applied() < log.start();
            record(
                    EventKind.BINDING_ACCEPTED,
                    name,
                    plan + (behind ? "; its " + protocol.keyword() + " re-syncs from checkpoint " + log.start() : ""));
        }
        if (engine.heard(receipt, log)) {
            record(
                    EventKind.BINDING_RESYNCED,
                    name,
                    name + " is in sync at message " + receipt.applied() + ", and a backup");
        }
        if (engine.equals(summoned) && receipt.ready()) {
            grant(engine);
        } else if (engine.equals(active) && receipt.confirmed() == epoch) {
            takeOutput(engine, receipt);
        }
    }

    private void takeOutput(Association engine, Receipt receipt) {
        if (!confirmed) {
            confirmed = true;
            String text = engine.engine + " confirms that it is active in epoch " + epoch + ": " + reason;
            record(EventKind.BINDING_ACTIVE, engine.engine, text);
        }
        long number = receipt.outputsBefore();
        for (Output output : receipt.outputs()) {
            if (number++ == outputsTaken) {
                outputsTaken++;
                engine.hurry();
                card.forward(protocol, output);
            }
        }
        ProtocolCheckpoint checkpoint = receipt.checkpoint();
        if (checkpoint != null && checkpoint.number() > log.start() && checkpoint.number() <= log.head()) {
            log.take(checkpoint, List.of());
            record(EventKind.PROTOCOL_CHECKPOINT, engine.engine, engine.engine + " has set checkpoint " + log.start());
        }
    }

    private void unbound(Association engine) {
        if (!wanted(engine)) {
            record(
                    EventKind.BINDING_RELEASED,
                    engine.engine,
                    engine.engine + " agrees that it no longer serves the card");
            engines.remove(engine.engine);
        } else if (engine.bound()) {
            drop(engine, "its " + protocol.keyword() + " process has restarted");
        }
    }

    /** An active engine that nobody could replace is kept, and so need not start over if it is heard again. */
    private void watch(Association engine) {
        if (!engine.bound() || !(engine.silent() || engine.stuck())) {
            return;
        }
        if (engine.equals(active) && engines.values().stream().noneMatch(Association::usable)) {
            return;
        }
        if (!engine.silent()) {
            drop(engine, "it has stopped acknowledging messages");
        } else if (card.enginesHeard().contains(engine.engine)) {
            drop(engine, "its " + protocol.keyword() + " process has been silent for " + engine.silentMillis() + " ms");
        } else {
            drop(engine, "it is dead or cut off, and has been silent for " + engine.silentMillis() + " ms");
        }
    }

    private void drop(Association engine, String why) {
        record(EventKind.BINDING_DROPPED, engine.engine, engine.engine + " is dropped: " + why);
        engine.drop();
        summoned = engine.equals(summoned) ? null : summoned;
        if (engine.equals(active)) {
            active = null;
            lease = null;
            reason = engine.engine + " was dropped";
        }
    }

    private void choose(Preference among) {
        if (summoned != null) {
            return;
        }
        if (active != null) {
            summoned = confirmed ? choice.better(among, engines.values(), active) : null;
            reason = summoned == null ? reason : "it is preferred to " + active.engine;
        } else if (epoch == 0) {
            summoned = choice.initial(among, engines.values());
            reason = "the card has started";
        } else {
            summoned = choice.successor(among, engines.values());
        }
        if (summoned != null) {
            summoned.hurry();
        }
    }

    private void grant(Association engine) {
        if (active == null && epoch > 0) {
            record(EventKind.PROTOCOL_FAILOVER, engine.engine, engine.engine + " is ready, and takes over: " + reason);
        }
        summoned = null;
        active = engine;
        confirmed = false;
        outputsTaken = 0;
        lease = new Lease(run, ++epoch, engine.engine);
        card.granted(protocol, lease);
        engines.values().forEach(Association::hurry);
    }

    private void send(Association engine) {
        if (!engine.bound() || !wanted(engine)) {
            if (engine.heartbeatDue()) {
                say(
                        engine,
                        engine.bound() ? new CardMessage.Release(engine.id()) : new CardMessage.Bind(run, engine.id()));
            }
            return;
        }
        while (true) {
            CardMessage delivery = engine.next(log, card.timeMillis(), lease, engine.equals(summoned), outputsTaken);
            if (delivery == null) {
                return;
            }
            say(engine, delivery);
        }
    }

    private void say(Association engine, CardMessage message) {
        context.send(engine.engine, new Signal.ToProtocol(protocol, message));
    }

    private void record(EventKind kind, String engine, String text) {
        context.record(kind, engine, protocol.keyword() + " on " + context.self() + ": " + text);
    }
}
