package chassis.fabric.reload;

import akka.actor.ActorSelection;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Adapter;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import chassis.config.InputException;
import chassis.fabric.Fabric;
import chassis.fabric.FabricMessage;
import chassis.fabric.SteadyTime;
import chassis.net.Endpoint;
import chassis.redundancy.EventKind;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The actor round a {@link Concord}. It reads files and waits for sockets, so it needs the blocking dispatcher. */
final class Keeper extends AbstractBehavior<Keeper.Command> {
    static final String NAME = "configuration";

    private static final Duration TICK = Duration.ofMillis(500);

    sealed interface Command {}

    record Tick() implements Command {}

    record Send(String node, Message message) implements Command {}

    /** A message on its source route: the nodes that it has left, and those that it has yet to reach. */
    record Routed(List<String> visited, List<String> onward, Message message) implements Command, FabricMessage {}

    /** From a neighbour that knows nothing but its own name and address. */
    record Solicit(String node, Endpoint address, ActorRef<Bootstrap.Reply> replyTo)
            implements Command, FabricMessage {}

    private final Fabric fabric;
    private final RunningConfiguration configuration;
    private final Map<String, ActorSelection> others = new HashMap<>();
    private final Set<String> tooLargeFor = new HashSet<>();

    private Keeper(ActorContext<Command> context, Fabric fabric, RunningConfiguration configuration) {
        super(context);
        this.fabric = fabric;
        this.configuration = configuration;
        for (String node : fabric.config().nodes().keySet()) {
            if (!node.equals(fabric.self())) {
                others.put(node, Adapter.toClassic(context).actorSelection(fabric.address(node) + "/system/" + NAME));
            }
        }
    }

    static Behavior<Command> create(Fabric fabric, RunningConfiguration configuration) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), TICK);
            return new Keeper(context, fabric, configuration);
        }));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder().onAnyMessage(this::onCommand).build();
    }

    private Behavior<Command> onCommand(Command command) {
        Concord concord = configuration.concord();
        if (command instanceof Send send) {
            send(send.node, send.message);
        } else if (command instanceof Routed routed && !routed.onward.isEmpty()) {
            relay(routed.visited, routed.onward, routed.message);
        } else if (concord != null) {
            if (command instanceof Routed routed) {
                receive(concord, routed.visited, routed.message);
            } else if (command instanceof Solicit solicit) {
                solicited(concord, solicit);
            } else {
                tick(concord);
            }
            configuration.publish(concord.running(), concord.status());
        }
        return this;
    }

    private void tick(Concord concord) {
        String source = concord.tick(fabric.active(), SteadyTime.nowMillis());
        if (source != null) {
            send(source, new Message.Fetch());
        }
        announce(concord);
    }

    private void receive(Concord concord, List<String> visited, Message message) {
        String from = visited.get(0);
        if (message instanceof Message.Announce announce) {
            concord.heard(announce.stamp(), SteadyTime.nowMillis());
        } else if (message instanceof Message.Fetch) {
            withPacked(concord, from, packed -> send(from, new Message.Copy(concord.stamp(), packed)));
        } else if (message instanceof Message.Copy copy) {
            concord.fetched(copy.from(), copy.packed());
            announce(concord);
        } else if (message instanceof Message.Offer offer) {
            send(from, new Message.Decided(concord.offer(offer.packed()), offer.replyTo()));
        } else if (message instanceof Message.Commit commit) {
            Verdict verdict = concord.commit(commit.generation(), commit.fingerprint());
            announce(concord);
            send(from, new Message.Decided(verdict, commit.replyTo()));
        } else if (message instanceof Message.Decided decided) {
            decided.replyTo().tell(decided.verdict());
        } else if (message instanceof Message.Boot boot) {
            List<String> asked = whole(visited);
            String stateDir = fabric.config().stateDir().toString();
            withPacked(
                    concord,
                    boot.node(),
                    packed -> send(from, new Message.Supply(asked, packed, stateDir, boot.replyTo())));
        } else if (message instanceof Message.Supply supply) {
            supply.replyTo()
                    .tell(new Bootstrap.Supplied(supply.asked(), whole(visited), supply.packed(), supply.stateDir()));
        }
    }

    /** Passes the request on to the nearest engine that runs the chassis's configuration. With none, it is repeated. */
    private void solicited(Concord concord, Solicit solicit) {
        String refusal = Bootstrap.refusal(fabric.config(), fabric.self(), solicit.node, solicit.address);
        if (refusal != null) {
            solicit.replyTo.tell(new Bootstrap.Refused(refusal));
            return;
        }
        concord.status().nodes().entrySet().stream()
                .filter(node -> node.getValue().agrees())
                .map(Map.Entry::getKey)
                .filter(node -> fabric.config().engines().containsKey(node) && !node.equals(solicit.node))
                .filter(node -> !fabric.paths().to(node).isEmpty())
                .min(Comparator.comparingInt(node ->
                        node.equals(fabric.self()) ? 0 : fabric.paths().to(node).size()))
                .ifPresent(engine -> send(engine, new Message.Boot(solicit.node, solicit.replyTo)));
    }

    private void withPacked(Concord concord, String forNode, Consumer<byte[]> action) {
        try {
            action.accept(concord.running().pack());
        } catch (InputException e) {
            if (tooLargeFor.add(forNode)) {
                fabric.events()
                        .record(
                                EventKind.CONFIGURATION_DIFFERS,
                                forNode,
                                forNode + " needs a file of its own: " + e.getMessage());
            }
        }
    }

    private void announce(Concord concord) {
        Message stamp = new Message.Announce(concord.stamp());
        others.keySet().forEach(node -> send(node, stamp));
    }

    private void send(String node, Message message) {
        if (node.equals(fabric.self())) {
            getContext().getSelf().tell(new Routed(List.of(node), List.of(), message));
        } else {
            relay(List.of(), fabric.paths().to(node), message);
        }
    }

    private void relay(List<String> visited, List<String> onward, Message message) {
        ActorSelection next = onward.isEmpty() ? null : others.get(onward.get(0));
        if (next != null) {
            Routed routed = new Routed(whole(visited), List.copyOf(onward.subList(1, onward.size())), message);
            next.tell(routed, akka.actor.ActorRef.noSender());
        }
    }

    /** The path up to and including this node. */
    private List<String> whole(List<String> visited) {
        return Stream.concat(visited.stream(), Stream.of(fabric.self()))
                .distinct()
                .toList();
    }
}
