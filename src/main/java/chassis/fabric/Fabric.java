package chassis.fabric;

import static java.util.Objects.requireNonNull;

import akka.actor.ActorSelection;
import akka.actor.Address;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Adapter;
import akka.actor.typed.javadsl.AskPattern;
import chassis.config.ChassisConfig;
import chassis.fabric.reload.RunningConfiguration;
import chassis.net.Endpoint;
import chassis.redundancy.NodeClock;
import chassis.redundancy.Outbox;
import chassis.redundancy.Signal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A node's way to the others, by name. It outlives the actor system, which is replaced when the node must rejoin. */
public final class Fabric implements Outbox {
    public static final String SYSTEM_NAME = "chassis";

    private record Attachment(ActorSystem<NodeMessage> system, Map<String, ActorSelection> nodes) {}

    private final RunningConfiguration configuration;
    private final String self;
    private final EventLog events;
    private final SourceRoutes paths;

    private final Set<Runnable> unanswered = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Attachment attachment;
    private volatile boolean active;

    Fabric(ChassisConfig config, String self) {
        this.self = self;
        events = new EventLog(self);
        paths = new SourceRoutes(self, config.binding().links().isEmpty());
        configuration = new RunningConfiguration(config, this, new FabricView(this));
    }

    /** As of the latest reload, which {@link NodeMessage.Reconfigured} tells of. */
    public ChassisConfig config() {
        return configuration.current();
    }

    public RunningConfiguration configuration() {
        return configuration;
    }

    public String self() {
        return self;
    }

    public EventLog events() {
        return events;
    }

    /** A context with a clock of its own, for the state machines of one actor. */
    public Context newContext() {
        return new Context(self, config(), new NodeClock(SteadyTime.nowMillis()), this, events, new Random());
    }

    /** Says whether this node is the active engine, which the others then gather round. */
    public void active(boolean isActive) {
        active = isActive;
    }

    public boolean active() {
        return active;
    }

    @Override
    public void send(String node, Signal signal) {
        NodeMessage.Envelope envelope = new NodeMessage.Envelope(self, signal);
        relay(signal instanceof Signal.Advertisement ? List.of(node) : paths.forSending(node), envelope);
    }

    public SourceRoutes paths() {
        return paths;
    }

    /** Sends an envelope to the next node of its route. */
    void relay(List<String> route, NodeMessage.Envelope envelope) {
        if (route.size() == 1) {
            tell(route.get(0), envelope);
        } else if (!route.isEmpty()) {
            tell(route.get(0), new NodeMessage.Relayed(List.copyOf(route.subList(1, route.size())), envelope));
        }
    }

    void tell(String node, NodeMessage message) {
        Attachment current = attachment;
        ActorSelection target = current == null ? null : current.nodes.get(node);
        if (target != null) {
            target.tell(message, akka.actor.ActorRef.noSender());
        }
    }

    /** Sends a question on. Past its first hop it is asked anew, so that the answer comes back the same way. */
    void pass(NodeMessage.Request request) {
        List<String> route = paths.forSending(request.node());
        if (request.replyTo().path().address().hasLocalScope()) {
            tell(route.isEmpty() ? request.node() : route.get(0), request);
        } else {
            ask(request.node(), request.question(), FabricView.PATIENCE).thenAccept(request.replyTo()::tell);
        }
    }

    /** A question to this node is put again if the actor system is replaced, so that a card's table always answers. */
    CompletionStage<Answer> ask(String node, Question question, Duration patience) {
        CompletableFuture<Answer> answer = new CompletableFuture<>();
        Runnable attempt = () -> {
            ActorSystem<NodeMessage> system = system();
            try {
                AskPattern.<NodeMessage, Answer>ask(
                                system,
                                replyTo -> new NodeMessage.Request(node, question, replyTo),
                                patience,
                                system.scheduler())
                        .thenAccept(answer::complete);
            } catch (IllegalStateException e) {
                // The system's scheduler has stopped. The question is as good as lost, and is put again or times out.
                return;
            }
        };
        if (node.equals(self)) {
            unanswered.add(attempt);
        }
        attempt.run();
        return answer.orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete((done, failure) -> unanswered.remove(attempt));
    }

    ActorSystem<NodeMessage> system() {
        return requireNonNull(attachment).system;
    }

    public Address address(String node) {
        Endpoint endpoint = config().node(node).fabric();
        return new Address("akka", SYSTEM_NAME, endpoint.host(), endpoint.port());
    }

    /** The node at this address, if it is one of the chassis. */
    @Nullable
    String nameOf(Address address) {
        return config().nodes().keySet().stream()
                .filter(node -> address(node).equals(address))
                .findAny()
                .orElse(null);
    }

    /** Selections rather than references, because they still reach an address after its node has restarted. */
    synchronized void attach(ActorSystem<NodeMessage> system) {
        Map<String, ActorSelection> nodes = new HashMap<>();
        for (String node : config().nodes().keySet()) {
            nodes.put(node, Adapter.toClassic(system).actorSelection(address(node) + "/user"));
        }
        attachment = new Attachment(system, nodes);

        configuration.attach(system);
        unanswered.forEach(Runnable::run);
    }
}
