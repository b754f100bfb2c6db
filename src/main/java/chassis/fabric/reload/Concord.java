package chassis.fabric.reload;

import chassis.config.Differences;
import chassis.config.HostPaths;
import chassis.config.InputException;
import chassis.config.Revision;
import chassis.fabric.StartException;
import chassis.fabric.status.ConfigurationStatus;
import chassis.redundancy.EventKind;
import chassis.redundancy.Events;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One node's side of the agreement on a configuration. */
final class Concord {
    /** A node that has been silent for longer no longer counts. */
    static final long FRESH_MILLIS = 3000;

    private static final Comparator<Stamp> PRECEDENCE = Comparator.comparingLong(Stamp::generation)
            .thenComparing(Stamp::active)
            .reversed()
            .thenComparing(Stamp::node);

    private record Heard(Stamp stamp, long atMillis) {}

    private final String self;
    private final Events events;
    private final Participant node;
    private final @Nullable OwnFile file;
    private final Map<String, Heard> heard = new TreeMap<>();
    /** By fingerprint, why this node cannot run what another runs. */
    private final Map<String, String> refused = new HashMap<>();

    private Revision running;
    private long generation;
    private boolean active;
    private @Nullable Revision offered;
    private @Nullable String disagreement;
    private @Nullable String fileDiffers;

    Concord(String self, Revision running, @Nullable OwnFile file, Participant node, Events events) {
        this.self = self;
        this.running = running;
        this.file = file;
        this.node = node;
        this.events = events;
    }

    Revision running() {
        return running;
    }

    void heard(Stamp stamp, long nowMillis) {
        if (running.chassis().nodes().containsKey(stamp.node())) {
            heard.put(stamp.node(), new Heard(stamp, nowMillis));
        }
    }

    /** Returns the node whose configuration this one should fetch, if any. */
    @Nullable
    String tick(boolean isActive, long nowMillis) {
        active = isActive;
        heard.values().removeIf(entry -> nowMillis - entry.atMillis >= FRESH_MILLIS);
        refused.keySet().retainAll(others().map(Stamp::fingerprint).toList());
        fileDiffers = file == null ? null : file.differenceFrom(running);
        Stamp own = stamp();
        List<Stamp> above =
                others().filter(other -> other.outranks(own)).sorted(PRECEDENCE).toList();
        disagree(above.isEmpty() ? null : refused.get(above.get(0).fingerprint()));
        for (Stamp other : above) {
            if (other.fingerprint().equals(running.fingerprint())) {
                generation = other.generation();
                return null;
            }
            if (!refused.containsKey(other.fingerprint())) {
                return other.node();
            }
        }
        return null;
    }

    Stamp stamp() {
        String path = file == null ? null : file.path().toString();
        return new Stamp(self, generation, running.fingerprint(), active, disagreement, path, fileDiffers);
    }

    /** Takes over another node's configuration, unless a reload has overtaken it on the way. */
    void fetched(Stamp from, byte[] packed) {
        if (!from.outranks(stamp()) || from.fingerprint().equals(running.fingerprint())) {
            return;
        }
        try {
            Revision next = admit(packed);
            if (!next.fingerprint().equals(from.fingerprint())) {
                throw new InputException("it reads the same text differently; run one version on all nodes");
            }
            apply(
                    next,
                    from.generation(),
                    "had another configuration than the chassis, and took " + from.node() + "'s");
        } catch (InputException e) {
            refused.put(
                    from.fingerprint(), "it runs another configuration than " + from.node() + ": " + e.getMessage());
        }
    }

    /** The first step of a reload. It changes nothing. */
    Verdict offer(byte[] packed) {
        try {
            offered = admit(packed);
            return new Verdict(generation, offered.fingerprint().equals(running.fingerprint()), null);
        } catch (InputException e) {
            return new Verdict(generation, false, e.getMessage());
        }
    }

    /** The second step. The node may have fetched the configuration already, from one that was told sooner. */
    Verdict commit(long next, String fingerprint) {
        if (next > generation && fingerprint.equals(running.fingerprint())) {
            generation = next;
        } else if (next > generation && offered != null && fingerprint.equals(offered.fingerprint())) {
            apply(offered, next, "has reloaded");
            offered = null;
        }
        boolean runsIt = fingerprint.equals(running.fingerprint());
        return new Verdict(generation, runsIt, runsIt ? null : "another reload came between");
    }

    ConfigurationStatus status() {
        List<Stamp> all =
                Stream.concat(Stream.of(stamp()), others()).sorted(PRECEDENCE).toList();
        Stamp chassis = all.get(0);
        Map<String, ConfigurationStatus.Node> nodes = new TreeMap<>();
        for (Stamp stamp : all) {
            boolean agrees = stamp.fingerprint().equals(chassis.fingerprint());
            String why = Objects.requireNonNullElse(
                    stamp.disagreement(), "it runs another configuration than " + chassis.node());
            nodes.put(
                    stamp.node(),
                    new ConfigurationStatus.Node(
                            stamp.generation(), agrees, agrees ? null : why, stamp.file(), stamp.fileDiffers()));
        }
        boolean agreed = nodes.values().stream().allMatch(ConfigurationStatus.Node::agrees);
        return new ConfigurationStatus(chassis.generation(), agreed, nodes);
    }

    private Revision admit(byte[] packed) {
        Revision next = Revision.unpack(packed, HostPaths.of(running.chassis()));
        Differences differences = Differences.between(running, next);
        if (!differences.needRestart().isEmpty()) {
            throw new InputException("only a restart can change " + differences.restartKeys());
        }
        try {
            node.check(next.chassis());
        } catch (StartException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        }
        return next;
    }

    private void apply(Revision next, long nextGeneration, String how) {
        Differences differences = Differences.between(running, next);
        running = next;
        generation = nextGeneration;
        refused.clear();
        events.record(
                EventKind.CONFIGURATION_CHANGED,
                self,
                self + " " + how + " (generation " + generation + "): " + differences.summary());
        node.apply(next.chassis());
        fileDiffers = file == null ? null : file.differenceFrom(running);
        if (file != null && fileDiffers != null) {
            events.record(
                    EventKind.CONFIGURATION_DIFFERS,
                    self,
                    self + " runs the chassis's configuration, and its file " + file.path() + " differs: "
                            + fileDiffers);
        }
    }

    private void disagree(@Nullable String reason) {
        if (reason != null && !reason.equals(disagreement)) {
            events.record(EventKind.CONFIGURATION_DIFFERS, self, self + " disagrees with the chassis: " + reason);
        }
        disagreement = reason;
    }

    private Stream<Stamp> others() {
        return heard.values().stream().map(Heard::stamp);
    }
}
