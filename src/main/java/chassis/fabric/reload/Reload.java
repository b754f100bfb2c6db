package chassis.fabric.reload;

import akka.actor.typed.ActorRef;
import chassis.config.ChassisConfig;
import chassis.config.Differences;
import chassis.config.InputException;
import chassis.config.PeerConfig;
import chassis.config.Revision;
import chassis.fabric.SteadyTime;
import chassis.fabric.status.ReloadReport;
import chassis.fabric.status.UnavailableException;
import chassis.net.IpAddress;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One reload, as the node that was asked for it conducts it. */
final class Reload {
    private static final Duration PATIENCE = Duration.ofSeconds(4);
    /** For a node that has not been heard lately, and is probably down. */
    private static final Duration SHORT_PATIENCE = Duration.ofMillis(500);

    private static final Duration LOOK = Duration.ofMillis(100);
    private static final long WATCH_MILLIS = 2000;

    /** What an open session depends on. */
    private record Terms(String card, IpAddress address, int digest) {
        static Terms of(PeerConfig peer) {
            return new Terms(peer.card(), peer.address(), peer.sessionTerms());
        }
    }

    /** The way to the nodes' keepers. */
    interface Nodes {
        /** Completes with null if the node does not answer in time. */
        CompletableFuture<@Nullable Verdict> ask(
                String node, Function<ActorRef<Verdict>, Message> question, Duration patience);
    }

    private final Nodes nodes;
    private final Set<String> heard;
    private final Supplier<Optional<Map<String, Long>>> uptimes;

    /** The uptimes are those of the established sessions, in milliseconds; empty if no engine tells them. */
    Reload(Nodes nodes, Set<String> heard, Supplier<Optional<Map<String, Long>>> uptimes) {
        this.nodes = nodes;
        this.heard = heard;
        this.uptimes = uptimes;
    }

    ReloadReport run(Revision running, Revision next) {
        Differences differences = Differences.between(running, next);
        if (!differences.needRestart().isEmpty()) {
            throw refusal("only a restart of the nodes can change " + differences.restartKeys());
        }
        byte[] packed = next.pack();
        Set<String> all = next.chassis().nodes().keySet();
        Map<String, Verdict> offers = ask(all, replyTo -> new Message.Offer(packed, replyTo));
        offers.forEach((node, verdict) -> {
            if (verdict.refusal() != null) {
                throw refusal(node + " refuses: " + verdict.refusal());
            }
        });
        Set<String> engines = next.chassis().engines().keySet();
        if (Collections.disjoint(engines, offers.keySet())) {
            throw new UnavailableException("no engine answers, so nothing was changed");
        }
        long generation =
                offers.values().stream().mapToLong(Verdict::generation).max().orElseThrow();
        if (offers.values().stream().allMatch(Verdict::runsIt)) {
            List<String> applied = List.copyOf(offers.keySet());
            return new ReloadReport(false, generation, List.of(), applied, without(all, applied), List.of());
        }
        Map<String, Long> before = uptimes.get().orElse(Map.of());
        Function<ActorRef<Verdict>, Message> commit =
                replyTo -> new Message.Commit(generation + 1, next.fingerprint(), replyTo);
        List<String> cards = without(offers.keySet(), engines);
        Map<String, Verdict> commits = ask(cards, commit);
        commits.putAll(ask(without(offers.keySet(), cards), commit));
        if (!commits.values().stream().allMatch(Verdict::runsIt)) {
            throw new InputException("another reload ran at the same time, and the nodes will settle on one of the two;"
                    + " see ./chassis show configuration, and reload again");
        }
        List<String> applied = List.copyOf(commits.keySet());
        List<String> reset = ended(before, running.chassis(), next.chassis());
        return new ReloadReport(true, generation + 1, differences.changes(), applied, without(all, applied), reset);
    }

    static InputException refusal(String reason) {
        return new InputException(reason + "; nothing was changed");
    }

    /** The engine ends sessions in its own time, so this watches until those that cannot go on are gone. */
    private List<String> ended(Map<String, Long> before, ChassisConfig old, ChassisConfig next) {
        Set<Terms> offered = next.peers().values().stream()
                .filter(peer -> peer.shutdown() == null)
                .map(Terms::of)
                .collect(Collectors.toSet());
        List<String> doomed = old.peers().values().stream()
                .filter(peer -> before.containsKey(peer.name()) && !offered.contains(Terms.of(peer)))
                .map(PeerConfig::name)
                .toList();
        long deadlineMillis = SteadyTime.nowMillis() + WATCH_MILLIS;
        List<String> ended;
        do {
            LockSupport.parkNanos(LOOK.toNanos());
            Map<String, Long> after = uptimes.get().orElse(before);
            ended = before.keySet().stream()
                    // Otherwise it was renamed, and its session goes on.
                    .filter(peer -> next.peers().containsKey(peer) || doomed.contains(peer))
                    .filter(peer -> after.getOrDefault(peer, -1L) < before.getOrDefault(peer, 0L))
                    .sorted()
                    .toList();
        } while (!Set.copyOf(ended).containsAll(doomed) && SteadyTime.nowMillis() < deadlineMillis);
        return ended;
    }

    /** Asks them all at once, and leaves out those that do not answer. */
    private Map<String, Verdict> ask(Collection<String> names, Function<ActorRef<Verdict>, Message> question) {
        Map<String, CompletableFuture<@Nullable Verdict>> asked = new TreeMap<>();
        names.forEach(
                node -> asked.put(node, nodes.ask(node, question, heard.contains(node) ? PATIENCE : SHORT_PATIENCE)));
        Map<String, Verdict> verdicts = new TreeMap<>();
        asked.forEach((node, answer) -> {
            Verdict verdict = answer.join();
            if (verdict != null) {
                verdicts.put(node, verdict);
            }
        });
        return verdicts;
    }

    private static List<String> without(Collection<String> all, Collection<String> some) {
        return all.stream().filter(node -> !some.contains(node)).toList();
    }
}
