package chassis.fabric;

import akka.actor.ActorSelection;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.eventstream.EventStream;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Adapter;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.cluster.ClusterEvent;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Down;
import akka.cluster.typed.Join;
import akka.cluster.typed.Subscribe;
import akka.remote.artery.ThisActorSystemQuarantinedEvent;
import chassis.fabric.Gathering.Beacon;
import chassis.fabric.Gathering.ClusterId;
import chassis.net.Endpoint;
import chassis.redundancy.EventKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a node in the Akka cluster, and passes the cluster's verdicts on to the node.
 *
 * <p>The downing rule: a member is downed when it is known to be dead, because its fabric port refuses connections or a new
 * incarnation has joined from its address. Silence downs nobody. Elections do not wait for downing and the cards keep them
 * safe, so a frozen or cut-off node costs nothing by staying a member, and is itself again when it is heard again.
 */
final class Membership extends AbstractBehavior<Object> {
    static final String NAME = "membership";

    private static final Duration TICK = Duration.ofMillis(250);
    /** How long the active engine waits for a node that has quarantined it to rejoin instead. */
    private static final long QUARANTINE_MILLIS = 8000;

    private record Tick() {}

    private record Probed(Member member, boolean refused) {}

    private final Fabric fabric;
    private final ActorRef<NodeMessage> node;
    private final Consumer<String> rejoin;
    private final Cluster cluster;
    private final Gathering gathering;
    private final List<ActorSelection> others = new ArrayList<>();
    private final Set<Member> probing = new HashSet<>();
    private @Nullable ClusterId joining;
    private long ticks;
    private long quarantinedSinceMillis;
    private long quarantinedAtMillis = -QUARANTINE_MILLIS;

    private Membership(
            ActorContext<Object> context, Fabric fabric, ActorRef<NodeMessage> node, Consumer<String> rejoin) {
        super(context);
        this.fabric = fabric;
        this.node = node;
        this.rejoin = rejoin;
        cluster = Cluster.get(context.getSystem());
        gathering = new Gathering(fabric.config(), SteadyTime.nowMillis());
        for (String other : fabric.config().nodes().keySet()) {
            if (!other.equals(fabric.self())) {
                others.add(Adapter.toClassic(context).actorSelection(fabric.address(other) + "/system/" + NAME));
            }
        }
        ActorRef<Object> self = context.getSelf();
        cluster.subscriptions().tell(Subscribe.create(self.narrow(), ClusterEvent.ReachabilityEvent.class));
        cluster.subscriptions().tell(Subscribe.create(self.narrow(), ClusterEvent.MemberEvent.class));
        context.getSystem()
                .eventStream()
                .tell(new EventStream.Subscribe<>(ThisActorSystemQuarantinedEvent.class, self.narrow()));
    }

    /** The protocol is Object because most of its messages are Akka's own events. */
    static Behavior<Object> create(Fabric fabric, ActorRef<NodeMessage> node, Consumer<String> rejoin) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), Duration.ZERO, TICK);
            return new Membership(context, fabric, node, rejoin);
        }));
    }

    @Override
    public Receive<Object> createReceive() {
        return newReceiveBuilder()
                .onMessage(Tick.class, tick -> onTick())
                .onMessage(Beacon.class, this::onBeacon)
                .onMessage(Probed.class, this::onProbed)
                .onMessage(ClusterEvent.UnreachableMember.class, event -> onUnreachable(event.member()))
                .onMessage(ClusterEvent.MemberUp.class, event -> onChange(event.member(), "is a member of the cluster"))
                .onMessage(ClusterEvent.MemberRemoved.class, event -> onChange(event.member(), "has left the cluster"))
                .onMessage(ThisActorSystemQuarantinedEvent.class, event -> onQuarantined())
                .onAnyMessage(other -> this)
                .build();
    }

    private Behavior<Object> onTick() {
        long now = SteadyTime.nowMillis();
        boolean member = joining != null && cluster.state().members().contains(cluster.selfMember());
        Beacon own = new Beacon(fabric.self(), member ? joining : null, fabric.active());
        if (cluster.isTerminated() || (member && cluster.selfMember().status().equals(MemberStatus.down()))) {
            return leave("the cluster has downed it");
        }
        if (member && gathering.astray(own, now)) {
            return leave("another cluster of this chassis has precedence");
        }
        // Akka repeats a join by itself, but not through another member if the chosen one has died.
        boolean choosing = joining == null || (!member && ticks % 8 == 0);
        Beacon host = choosing ? gathering.host(fabric.self(), now) : null;
        if (host != null) {
            joining = host.cluster();
            cluster.manager().tell(Join.create(fabric.address(host.node())));
        }
        boolean whole = member && cluster.state().members().size() > others.size();
        if (!whole || ticks % 4 == 0) {
            others.forEach(other -> other.tell(own, akka.actor.ActorRef.noSender()));
        }
        if (ticks++ % 4 == 0) {
            cluster.state().getUnreachable().forEach(this::probe);
        }
        return this;
    }

    private Behavior<Object> onBeacon(Beacon beacon) {
        if (fabric.config().nodes().containsKey(beacon.node())) {
            gathering.heard(beacon, SteadyTime.nowMillis());
        }
        return this;
    }

    private Behavior<Object> onUnreachable(Member member) {
        String name = fabric.nameOf(member.address());
        if (name != null) {
            node.tell(new NodeMessage.Unreachable(name));
        }
        return this;
    }

    private Behavior<Object> onChange(Member member, String what) {
        String name = fabric.nameOf(member.address());
        if (name != null) {
            fabric.events().record(EventKind.MEMBERSHIP, name, name + " " + what);
        }
        return this;
    }

    private void probe(Member member) {
        String name = fabric.nameOf(member.address());
        if (name != null && probing.add(member)) {
            Executor blocking = getContext().getSystem().dispatchers().lookup(DispatcherSelector.blocking());
            Endpoint port = fabric.config().node(name).fabric();
            getContext()
                    .pipeToSelf(
                            CompletableFuture.supplyAsync(() -> PortProbe.refuses(port), blocking),
                            (refused, failure) -> new Probed(member, Boolean.TRUE.equals(refused)));
        }
    }

    private Behavior<Object> onProbed(Probed probed) {
        probing.remove(probed.member);
        if (probed.refused && cluster.state().getUnreachable().contains(probed.member)) {
            cluster.manager().tell(new Down(probed.member.address()));
        }
        return this;
    }

    /** Artery will never let that node hear this incarnation again. */
    private Behavior<Object> onQuarantined() {
        long now = SteadyTime.nowMillis();
        quarantinedSinceMillis = now - quarantinedAtMillis > QUARANTINE_MILLIS / 2 ? now : quarantinedSinceMillis;
        quarantinedAtMillis = now;
        return fabric.active() && now - quarantinedSinceMillis < QUARANTINE_MILLIS
                ? this
                : leave("another node has quarantined it");
    }

    private Behavior<Object> leave(String reason) {
        rejoin.accept(reason);
        return Behaviors.stopped();
    }
}
