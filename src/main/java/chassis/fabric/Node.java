package chassis.fabric;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import chassis.config.ChassisConfig;
import chassis.config.InputException;
import chassis.fabric.tls.FabricTls;
import chassis.net.Endpoint;
import chassis.redundancy.EventKind;
import chassis.redundancy.Events;
import chassis.redundancy.Signal;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Runs an engine's or a card's actors in an actor system, and replaces that system when the node must rejoin. */
public final class Node implements RunningNode {
    /** What makes a node an engine or a card. Whatever it holds itself survives a change of actor system. */
    public interface Program extends AutoCloseable {
        Behavior<NodeMessage> behavior();

        /** Called before each actor system starts, for Akka settings of its own. It may block. */
        default Config prepare() {
            return ConfigFactory.empty();
        }

        @Override
        default void close() {}
    }

    /** Makes a node's program. */
    @FunctionalInterface
    public interface Loader {
        Program load(Fabric fabric, StateFolder folder) throws StartException;
    }

    /** By then the node has joined, which has more need of the cores. */
    private static final Duration WARM_UP_DELAY = Duration.ofSeconds(3);

    private final Fabric fabric;
    private final StateFolder folder;
    private final Program program;
    private final NodeFaults faults;
    private final @Nullable FabricTls tls;
    private final CompletableFuture<Void> terminated = new CompletableFuture<>();
    private final List<Lifeline> lifelines = new ArrayList<>();

    private volatile @Nullable ActorSystem<NodeMessage> running;
    private boolean closed;

    private Node(Fabric fabric, StateFolder folder, @Nullable FabricTls tls, Program program) {
        this.fabric = fabric;
        this.folder = folder;
        this.tls = tls;
        this.program = program;
        faults = new NodeFaults(fabric);
    }

    public static RunningNode start(ChassisConfig config, String name, Loader loader) throws StartException {
        StateFolder folder = StateFolder.open(config.stateDir(), name);
        Node node = null;
        try {
            Fabric fabric = new Fabric(config, name);
            node = new Node(fabric, folder, loadTls(fabric), loader.load(fabric, folder));
            node.launch();
            node.watchEngines();
            fabric.events()
                    .record(
                            EventKind.NODE_STARTED,
                            name,
                            name + " has started on " + config.node(name).fabric());
            return node;
        } catch (StartException e) {
            if (node != null) {
                node.program.close();
            }
            folder.close();
            throw e;
        }
    }

    private static @Nullable FabricTls loadTls(Fabric fabric) throws StartException {
        Path certificates = fabric.config().certificates();
        try {
            return certificates == null ? null : FabricTls.load(certificates, fabric.self(), fabric.events());
        } catch (InputException e) {
            throw new StartException(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public ChassisView view() {
        return new FabricView(fabric);
    }

    @Override
    public FaultHooks faults() {
        return faults;
    }

    @Override
    public Events events() {
        return fabric.events();
    }

    @Override
    public CompletionStage<Void> terminated() {
        return terminated;
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            lifelines.forEach(Lifeline::close);
            stop();
            program.close();
            folder.close();
            terminated.complete(null);
        }
    }

    Fabric fabric() {
        return fabric;
    }

    private synchronized void launch() throws StartException {
        ActorSystem<NodeMessage> system = createSystem();
        running = system;
        faults.attach(system);
        fabric.attach(system);
        system.systemActorOf(Membership.create(fabric, system, this::rejoinSoon), Membership.NAME, Props.empty());
        system.scheduler()
                .scheduleOnce(
                        WARM_UP_DELAY,
                        () -> SealedTypesModule.prepare(system),
                        system.dispatchers().lookup(DispatcherSelector.blocking()));
        system.getWhenTerminated().thenRun(() -> {
            // Typed actor systems of one name are all equal.
            if (system == running) {
                terminated.completeExceptionally(new IllegalStateException(
                        fabric.self() + " has stopped after an error; its log has the cause"));
            }
        });
    }

    private void watchEngines() {
        fabric.config().engines().forEach((name, engine) -> {
            if (!name.equals(fabric.self())) {
                NodeMessage news = new NodeMessage.Envelope(name, new Signal.Ended());
                lifelines.add(Lifeline.start(
                        fabric.self() + "-lifeline-" + name,
                        engine.fabric(),
                        () -> fabric.system().tell(news)));
            }
        });
    }

    private ActorSystem<NodeMessage> createSystem() throws StartException {
        Endpoint endpoint = fabric.config().node(fabric.self()).fabric();
        long pauseMillis = fabric.config().redundancy().failureTimeout().toMillis();
        Config settings = ConfigFactory.parseMap(
                        Map.of("akka.cluster.failure-detector.acceptable-heartbeat-pause", pauseMillis + "ms"))
                .withFallback(program.prepare());
        return ActorSystems.create(
                Inbox.create(fabric, program.behavior()),
                fabric.self(),
                endpoint,
                tls,
                settings,
                "the node's fabric address");
    }

    private void stop() {
        ActorSystem<NodeMessage> system = running;
        running = null;
        if (system != null) {
            ActorSystems.stop(system);
        }
    }

    /** On a thread of its own, since it waits for the actor system that asks. */
    private void rejoinSoon(String reason) {
        new Thread(() -> rejoin(reason), fabric.self() + "-rejoin").start();
    }

    private synchronized void rejoin(String reason) {
        if (closed || running == null || terminated.isDone()) {
            return;
        }
        fabric.events()
                .record(EventKind.MEMBERSHIP, fabric.self(), fabric.self() + " joins the cluster anew: " + reason);
        stop();
        try {
            launch();
        } catch (StartException | RuntimeException e) {
            terminated.completeExceptionally(e);
        }
    }
}
