package chassis.fabric.reload;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.AskPattern;
import akka.actor.typed.javadsl.Behaviors;
import chassis.bgp.session.SessionState;
import chassis.config.ChassisConfig;
import chassis.config.HostPaths;
import chassis.config.InputException;
import chassis.config.Revision;
import chassis.fabric.ChassisView;
import chassis.fabric.Fabric;
import chassis.fabric.NodeMessage;
import chassis.fabric.StartException;
import chassis.fabric.status.ConfigurationStatus;
import chassis.fabric.status.ReloadReport;
import chassis.fabric.status.UnavailableException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The configuration that a node runs. It outlives the node's actor system, and any thread may use it. */
public final class RunningConfiguration implements ConfigurationView {
    private static final long SESSIONS_PATIENCE_MILLIS = 2000;

    private record Attachment(ActorSystem<NodeMessage> system, ActorRef<Keeper.Command> keeper) {}

    private record Origin(Path file, Revision revision) {}

    private record Published(Revision running, ConfigurationStatus status) {}

    private final Fabric fabric;
    private final ChassisView view;
    private final List<Participant> participants = new CopyOnWriteArrayList<>();
    private volatile ChassisConfig current;
    private volatile @Nullable Attachment attachment;
    /** Only the keeper works on it. The other threads read what it publishes. */
    private volatile @Nullable Concord concord;

    private volatile @Nullable Published published;
    private volatile @Nullable Origin origin;

    public RunningConfiguration(ChassisConfig first, Fabric fabric, ChassisView view) {
        this.current = first;
        this.fabric = fabric;
        this.view = view;
    }

    /** Starts the keeper in a new actor system. */
    public void attach(ActorSystem<NodeMessage> system) {
        Behavior<Keeper.Command> keeper =
                Behaviors.supervise(Keeper.create(fabric, this)).onFailure(SupervisorStrategy.restart());
        attachment = new Attachment(system, system.systemActorOf(keeper, Keeper.NAME, DispatcherSelector.blocking()));
    }

    public void involve(Participant participant) {
        participants.add(participant);
    }

    @Override
    public ChassisConfig current() {
        return current;
    }

    @Override
    public void startedFrom(Revision revision, @Nullable Path from) {
        OwnFile own = from == null ? null : new OwnFile(from, revision);
        Concord started = new Concord(fabric.self(), revision, own, new WholeNode(), fabric.events());
        publish(revision, started.status());
        origin = from == null ? null : new Origin(from, revision);
        concord = started;
        requireNonNull(attachment).keeper.tell(new Keeper.Tick());
    }

    @Override
    public ConfigurationStatus status() {
        return published().status;
    }

    @Override
    public synchronized ReloadReport reload(byte @Nullable [] packed) {
        Published now = published();
        Origin own = origin;
        Revision next;
        if (packed != null) {
            next = Revision.unpack(packed, HostPaths.of(current));
        } else if (own != null) {
            next = Revision.read(own.file);
        } else {
            throw new InputException(fabric.self() + " has no file of its own; ask an engine, or use ./chassis reload");
        }
        List<String> paths = own == null ? List.of() : next.hostKeysDifferingFrom(own.revision);
        if (!paths.isEmpty()) {
            throw Reload.refusal("only a restart of " + fabric.self() + " can change " + String.join(", ", paths));
        }
        return new Reload(this::ask, now.status.nodes().keySet(), this::uptimes).run(now.running, next);
    }

    @Nullable
    Concord concord() {
        return concord;
    }

    void publish(Revision running, ConfigurationStatus status) {
        published = new Published(running, status);
    }

    private Published published() {
        Published now = published;
        if (now == null) {
            throw new UnavailableException(fabric.self() + " was not started from a file, and takes no reload");
        }
        return now;
    }

    private CompletableFuture<@Nullable Verdict> ask(
            String node, Function<ActorRef<Verdict>, Message> question, Duration patience) {
        Attachment now = requireNonNull(attachment);
        return AskPattern.<Keeper.Command, Verdict>ask(
                        now.keeper,
                        replyTo -> new Keeper.Send(node, question.apply(replyTo)),
                        patience,
                        now.system.scheduler())
                .toCompletableFuture()
                .orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)
                .<@Nullable Verdict>handle((verdict, failure) -> verdict);
    }

    private Optional<Map<String, Long>> uptimes() {
        return view.sessions()
                .thenApply(sessions -> Optional.of(sessions.entrySet().stream()
                        .filter(peer -> peer.getValue().state() == SessionState.ESTABLISHED)
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, peer -> peer.getValue().upMillis()))))
                .toCompletableFuture()
                .orTimeout(SESSIONS_PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
                .exceptionally(failure -> Optional.empty())
                .join();
    }

    /** The participants, and after them the node's actors. */
    private final class WholeNode implements Participant {
        @Override
        public void check(ChassisConfig next) throws StartException {
            for (Participant participant : participants) {
                participant.check(next);
            }
        }

        @Override
        public void apply(ChassisConfig next) {
            current = next;
            participants.forEach(participant -> participant.apply(next));
            requireNonNull(attachment).system.tell(new NodeMessage.Reconfigured());
        }
    }
}
