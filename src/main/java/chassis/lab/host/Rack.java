package chassis.lab.host;

import static java.util.Objects.requireNonNull;

import chassis.api.ApiClient;
import chassis.api.ApiException;
import chassis.config.ChassisConfig;
import chassis.config.Fault;
import chassis.fabric.StartException;
import chassis.fabric.status.Event;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The nodes of one run, and the faults that strike them. */
public final class Rack implements AutoCloseable {
    private static final Polling START = new Polling(Duration.ofMinutes(2), Duration.ofMillis(100));

    private record Slot(HostedNode node, EventTap tap) {}

    private final ChassisConfig chassis;
    private final Workspace workspace;
    private final boolean oneJvm;
    private final Consumer<Event> events;
    private final Map<String, Slot> running = new ConcurrentHashMap<>();

    /** The fault that holds each frozen node, so that a timer ends just the freeze that set it. */
    private final Map<String, Fault.Freeze> frozen = new ConcurrentHashMap<>();

    private boolean closed;

    public Rack(ChassisConfig chassis, Workspace workspace, boolean oneJvm, Consumer<Event> events) {
        this.chassis = chassis;
        this.workspace = workspace;
        this.oneJvm = oneJvm;
        this.events = events;
    }

    public void startAll() {
        chassis.cards().keySet().forEach(this::start);
        chassis.engines().keySet().forEach(this::start);
    }

    /** Whether the node is neither dead nor frozen. */
    public boolean awake(String name) {
        return running.containsKey(name) && !frozen.containsKey(name);
    }

    /** A node that is dead or frozen, if there is one. */
    public Optional<String> asleep() {
        return chassis.nodes().keySet().stream().filter(name -> !awake(name)).findFirst();
    }

    /** Of each node that is awake in a process of its own. Each is paused for a full collection. */
    public List<Footprint> weigh() {
        Map<String, Long> pids = new HashMap<>();
        running.forEach((name, slot) -> {
            if (awake(name) && slot.node instanceof ChildNode child) {
                pids.put(name, child.process().pid());
            }
        });
        return Scales.weighAll(pids, workspace.stateDir());
    }

    /** The node to ask about the chassis: a card if one is awake, since cards take no side in an election. */
    public ApiClient witness() {
        return Stream.concat(chassis.cards().keySet().stream(), chassis.engines().keySet().stream())
                .filter(this::awake)
                .findFirst()
                .map(this::api)
                .orElseThrow(() -> new ApiException(ApiException.UNREACHABLE, "no node is awake"));
    }

    /** Fails if a node has ended without being told to. */
    public void checkAlive() {
        running.forEach((name, slot) -> slot.node.ending().ifPresent(how -> {
            if (slot.equals(running.get(name))) {
                throw new LabException(name + " ended by itself (" + how + "); see its log");
            }
        }));
    }

    /** Brings the events of the nodes that are awake up to date. */
    public void fetchEvents() {
        running.keySet().forEach(this::fetchEvents);
    }

    public void fetchEvents(String name) {
        Slot slot = running.get(name);
        if (slot != null && awake(name)) {
            slot.tap.fetch();
        }
    }

    /** Lets the faults strike at once, each from a thread of its own, and returns when all have. */
    public void inject(List<Fault> faults) {
        Pause.until(CompletableFuture.allOf(faults.stream()
                .map(fault -> Pause.inBackground("fault", () -> inject(fault)))
                .toArray(CompletableFuture<?>[]::new)));
    }

    @Override
    public synchronized void close() {
        closed = true;
        inject(running.keySet().stream().<Fault>map(Fault.Kill::new).toList());
    }

    private void inject(Fault fault) {
        String name = fault.target();
        if (fault instanceof Fault.Restart) {
            kill(name);
            start(name);
            awaitAnswer(name);
        } else if (fault instanceof Fault.Kill) {
            kill(name);
        } else if (!running.containsKey(name)) {
            throw new LabException("cannot " + fault.describe() + ": it is dead; restart it first");
        } else if (fault instanceof Fault.Freeze freeze) {
            freeze(freeze);
        } else if (fault.endsFreeze()) {
            thaw(name, frozen.get(name));
            api(name).fault(fault);
        } else if (frozen.containsKey(name)) {
            throw new LabException("cannot " + fault.describe() + ": it is frozen; thaw it first");
        } else {
            api(name).fault(fault);
        }
    }

    private synchronized void start(String name) {
        if (closed) {
            throw new LabException("the run has been stopped");
        }
        try {
            HostedNode node = oneJvm ? EmbeddedNode.start(name, chassis) : ChildNode.start(name, workspace);
            running.put(name, new Slot(node, new EventTap(name, api(name), events)));
        } catch (IOException | StartException e) {
            throw new LabException(name + " cannot start: " + e.getMessage());
        }
    }

    private void awaitAnswer(String name) {
        Supplier<Optional<String>> silence = () -> {
            api(name).node();
            return Optional.empty();
        };
        Optional<String> last = START.outlast(silence, () -> {
            checkAlive();
            return !running.containsKey(name);
        });
        if (last.isPresent()) {
            throw new LabException(name + " did not come up: " + last.get());
        }
    }

    private void kill(String name) {
        Slot slot = running.remove(name);
        frozen.remove(name);
        if (slot != null) {
            slot.tap.stop();
            slot.node.kill();
        }
    }

    private void freeze(Fault.Freeze freeze) {
        frozen.put(freeze.target(), freeze);
        requireNonNull(running.get(freeze.target())).node.setFrozen(true);
        Duration duration = freeze.duration();
        if (duration != null) {
            CompletableFuture.delayedExecutor(duration.toMillis(), TimeUnit.MILLISECONDS)
                    .execute(() -> thaw(freeze.target(), freeze));
        }
    }

    @SuppressWarnings("ReferenceEquality") // Two freezes may be equal and yet not the same.
    private void thaw(String name, Fault.@Nullable Freeze freeze) {
        Slot slot = running.get(name);
        if (slot != null && freeze != null && frozen.get(name) == freeze) {
            slot.node.setFrozen(false);
            frozen.remove(name);
        }
    }

    private ApiClient api(String name) {
        return new ApiClient(chassis.node(name).api());
    }
}
