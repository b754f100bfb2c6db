package chassis.redundancy.overlay;

import chassis.redundancy.EventKind;
import chassis.redundancy.Events;
import chassis.redundancy.Signal;
import chassis.redundancy.Surroundings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An engine's side of one protocol: an instance for each card that it serves. After any other call, the owner calls
 * {@link #work} until it returns false.
 */
public final class Host<P extends MessageProtocol> {

    private static final int ACTIVE_SLICE = 512;
    private static final int BACKUP_SLICE = 32;

    /** A card that is silent for this long is forgotten, and its routes with it. */
    private static final long ABANDON_MILLIS = 60_000;

    private static final long ALONE_MILLIS = ABANDON_MILLIS / 2;

    /** What the engine's configuration says, at each moment. */
    public interface Rules {
        Preference preference(String card);

        long checkpointIntervalMillis();
    }

    private final Surroundings context;
    private final Protocol protocol;
    private final Rules rules;
    private final Function<String, P> factory;
    private final SortedMap<String, Instance<P>> instances = new TreeMap<>();
    private final Map<String, Recording> recovered;

    /** When it last heard no card at all. That says nothing of the cards, since this engine may be the one cut off. */
    private long aloneAtMillis;

    /**
     * Starts with no instance.
     *
     * @param factory makes the protocol for the named card
     * @param journal what was journaled for each card, which is replayed if that card has not restarted since
     */
    public Host(
            Surroundings context,
            Protocol protocol,
            Rules rules,
            Function<String, P> factory,
            Map<String, Recording> journal) {
        this.context = context;
        this.protocol = protocol;
        this.rules = rules;
        this.factory = factory;
        recovered = new HashMap<>(journal);
    }

    public void receive(String card, CardMessage message) {
        Instance<P> instance = instances.get(card);
        if (message instanceof CardMessage.Bind bind) {
            bind(card, bind);
        } else if (message instanceof CardMessage.Delivery delivery) {
            if (instance != null && instance.association() == delivery.association()) {
                instance.deliver(delivery);
            } else {
                say(card, new EngineMessage.Unbound(delivery.association()));
            }
        } else if (message instanceof CardMessage.Release release) {
            if (instance != null && instance.association() == release.association()) {
                remove(card);
            }
            say(card, new EngineMessage.Unbound(release.association()));
        }
    }

    /** Backups get a small slice, and a larger one only when no active instance has work. All answer their cards. */
    public boolean work() {
        List<Instance<P>> all = List.copyOf(instances.values());
        all.stream().filter(Host::active).forEach(instance -> instance.apply(ACTIVE_SLICE));
        boolean pressed = all.stream().anyMatch(instance -> active(instance) && instance.busy());
        all.stream()
                .filter(instance -> !active(instance))
                .forEach(instance -> instance.apply(pressed ? 1 : BACKUP_SLICE));
        if (all.stream().allMatch(instance -> instance.silentMillis() >= ALONE_MILLIS)) {
            aloneAtMillis = context.awakeMillis();
        }
        int load = (int) all.stream().filter(Host::active).count();
        for (Instance<P> instance : all) {
            EngineMessage answer =
                    instance.answer(rules.preference(instance.card), load, rules.checkpointIntervalMillis());
            if (answer != null) {
                say(instance.card, answer);
            }
            if (instance.choked()) {
                giveUp(EventKind.PROTOCOL_OVERLOAD, instance.card, "it has stopped taking output");
            } else if (Math.min(instance.silentMillis(), context.awakeMillis() - aloneAtMillis) >= ABANDON_MILLIS) {
                giveUp(
                        EventKind.BINDING_DROPPED,
                        instance.card,
                        "it has been silent for " + ABANDON_MILLIS / 1000 + " s");
            }
        }
        return instances.values().stream().anyMatch(Instance::busy);
    }

    /** The cards for which this engine is the active one. */
    public Map<String, Lease> leases() {
        Map<String, Lease> leases = new TreeMap<>();
        instances.forEach((card, instance) -> {
            Lease lease = instance.lease();
            if (lease != null) {
                leases.put(card, lease);
            }
        });
        return leases;
    }

    /** Whether the card's instance has all that the card had at some delivery after that time. */
    public boolean inSyncAfter(String card, long millis) {
        Instance<P> instance = instances.get(card);
        return instance != null && instance.inSyncAfter(millis);
    }

    /** The run of the card that its instance is of; null if there is none. */
    public @Nullable Long runOf(String card) {
        Instance<P> instance = instances.get(card);
        return instance == null ? null : instance.run;
    }

    public @Nullable P protocolFor(String card) {
        Instance<P> instance = instances.get(card);
        return instance == null ? null : instance.protocol();
    }

    /** Adds to the output for a card, if this engine is the active one for it. */
    public void say(String card, Output output) {
        Instance<P> instance = instances.get(card);
        if (instance != null) {
            instance.say(output);
        }
    }

    /** What the journal lacks, which is then taken to be written. */
    public List<Recording> unjournaled() {
        return instances.values().stream()
                .map(Instance::unjournaled)
                .filter(Objects::nonNull)
                .toList();
    }

    /** A write has failed, so everything is to be written again. */
    public void journalLost() {
        instances.values().forEach(Instance::journalLost);
    }

    private static boolean active(Instance<?> instance) {
        return instance.lease() != null;
    }

    private void bind(String card, CardMessage.Bind bind) {
        Preference preference = rules.preference(card);
        if (!preference.engines().contains(context.self())) {
            say(card, new EngineMessage.Redirect(preference));
            return;
        }
        Instance<P> instance = instances.get(card);
        if (instance == null || instance.run != bind.run()) {
            remove(card);
            instance = start(card, bind.run());
            instances.put(card, instance);
        }
        instance.bind(bind.association());
    }

    private Instance<P> start(String card, long run) {
        Instance<P> instance = new Instance<>(context, card, run, () -> factory.apply(card));
        Recording recording = recovered.remove(card);
        if (recording == null || recording.run() != run) {
            return instance;
        }
        String subject = protocol.keyword() + " on " + card + ": " + context.self();
        ProtocolCheckpoint checkpoint = recording.checkpoint();
        try {
            instance.replay(recording);
        } catch (IllegalArgumentException e) {
            context.record(
                    EventKind.STORAGE_PROBLEM,
                    card,
                    subject + " cannot use its journal, and re-syncs: " + e.getMessage());
            instance.close();
            return start(card, run);
        }
        context.record(
                EventKind.JOURNAL_REPLAYED,
                card,
                subject + " has replayed " + Events.count(recording.inputs().size(), "message", "messages")
                        + " from its journal"
                        + (checkpoint == null ? "" : ", after checkpoint " + checkpoint.number()));
        return instance;
    }

    private void giveUp(EventKind kind, String card, String why) {
        context.record(
                kind, card, protocol.keyword() + " on " + card + ": " + context.self() + " forgets the card: " + why);
        remove(card);
    }

    private void remove(String card) {
        Instance<P> instance = instances.remove(card);
        if (instance != null) {
            instance.close();
        }
    }

    private void say(String card, EngineMessage message) {
        context.send(card, new Signal.FromProtocol(protocol, message));
    }
}
