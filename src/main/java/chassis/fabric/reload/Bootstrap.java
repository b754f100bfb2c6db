package chassis.fabric.reload;

import akka.actor.ActorSelection;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Adapter;
import akka.actor.typed.javadsl.Behaviors;
import chassis.config.ChassisConfig;
import chassis.config.NodeConfig;
import chassis.config.Text;
import chassis.fabric.ActorSystems;
import chassis.fabric.Fabric;
import chassis.fabric.FabricMessage;
import chassis.fabric.StartException;
import chassis.fabric.tls.FabricTls;
import chassis.net.Endpoint;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How a node with no file gets its configuration. A small actor system at the node's fabric address asks the neighbours
 * until one brings an engine's answer, and then gives way to the node itself.
 */
public final class Bootstrap {
    private static final Logger LOG = LoggerFactory.getLogger(Bootstrap.class);
    private static final Duration AGAIN = Duration.ofMillis(500);
    /** A refusal ends the wait only after this many more rounds, since another neighbour may yet answer. */
    private static final int ROUNDS_AFTER_REFUSAL = 6;

    sealed interface Reply {}

    /**
     * The configuration.
     *
     * @param asked the nodes that the request passed, from the neighbour to the engine
     * @param answered those that the answer passed, from the engine to the neighbour
     * @param stateDir the engine's
     */
    public record Supplied(List<String> asked, List<String> answered, byte[] packed, String stateDir)
            implements Reply, FabricMessage {}

    record Refused(String reason) implements Reply, FabricMessage {}

    private record Again() implements Reply {}

    private final String name;
    private final Endpoint address;
    private final List<Endpoint> neighbours;
    private final @Nullable Path certificates;
    private final CompletableFuture<Supplied> result = new CompletableFuture<>();
    private @Nullable String refusal;
    private int roundsSinceRefusal;

    public Bootstrap(String name, Endpoint address, List<Endpoint> neighbours, @Nullable Path certificates) {
        this.name = name;
        this.address = address;
        this.neighbours = neighbours;
        this.certificates = certificates;
    }

    /** Waits for as long as it takes an engine to answer, and throws if the neighbours refuse this node. */
    public Supplied fetch() throws StartException {
        ActorSystem<Object> system = createSystem();
        // Not the root actor, to which the other nodes already send what is meant for the node.
        system.systemActorOf(asking(), "bootstrap", Props.empty());
        try {
            return result.join();
        } catch (CompletionException e) {
            throw new StartException(String.valueOf(refusal));
        } finally {
            ActorSystems.stop(system);
        }
    }

    /** Why a neighbour will not ask for that node, or null if it will. */
    static @Nullable String refusal(ChassisConfig chassis, String neighbour, String node, Endpoint address) {
        NodeConfig listed = chassis.nodes().get(node);
        if (listed == null) {
            return neighbour + " knows no node named " + Text.quoted(node) + "; "
                    + Text.suggestion(node, chassis.nodes().keySet());
        }
        if (!listed.fabric().equals(address)) {
            return neighbour + " expects " + node + " at " + listed.fabric() + "; write --fabric " + listed.fabric();
        }
        Set<String> linked = chassis.binding().neighbours(node);
        if (!chassis.binding().links().isEmpty() && !linked.contains(neighbour)) {
            return neighbour + " has no link to " + node + "; give the address of " + String.join(" or ", linked);
        }
        return null;
    }

    private ActorSystem<Object> createSystem() throws StartException {
        // A neighbour that is down would be worth a warning twice a second.
        Config quiet = ConfigFactory.parseMap(Map.of("akka.loglevel", "OFF"));
        FabricTls tls = certificates == null
                ? null
                : FabricTls.load(certificates, name, (kind, subject, text) -> LOG.warn("{}", text));
        return ActorSystems.create(Behaviors.ignore(), name, address, tls, quiet, "--fabric");
    }

    private Behavior<Reply> asking() {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Again(), Duration.ZERO, AGAIN);
            Keeper.Solicit solicit = new Keeper.Solicit(name, address, context.getSelf());
            List<ActorSelection> keepers = neighbours.stream()
                    .map(neighbour -> Adapter.toClassic(context)
                            .actorSelection(
                                    "akka://" + Fabric.SYSTEM_NAME + "@" + neighbour + "/system/" + Keeper.NAME))
                    .toList();
            return Behaviors.receive(Reply.class)
                    .onAnyMessage(reply -> {
                        if (reply instanceof Supplied supplied) {
                            result.complete(supplied);
                        } else if (reply instanceof Refused refused) {
                            refusal = refused.reason;
                        } else if (refusal != null && ++roundsSinceRefusal > ROUNDS_AFTER_REFUSAL) {
                            result.completeExceptionally(new StartException(refusal));
                        } else {
                            keepers.forEach(keeper -> keeper.tell(solicit, akka.actor.ActorRef.noSender()));
                        }
                        return Behaviors.same();
                    })
                    .build();
        }));
    }
}
