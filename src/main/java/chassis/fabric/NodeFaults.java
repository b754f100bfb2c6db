package chassis.fabric;

import static java.util.Objects.requireNonNull;

import akka.actor.ExtendedActorSystem;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Adapter;
import akka.remote.RemoteActorRefProvider;
import akka.remote.transport.ThrottlerTransportAdapter;
import chassis.fabric.NodeMessage.SyncFaults;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Does a node's faults to its actor system, and remembers the lasting ones for the system that replaces it. */
final class NodeFaults implements FaultHooks {
    private final Fabric fabric;
    private final Set<String> cutOff = new HashSet<>();
    private SyncFaults syncFaults = SyncFaults.NONE;
    private @Nullable ActorSystem<NodeMessage> attached;

    NodeFaults(Fabric fabric) {
        this.fabric = fabric;
    }

    synchronized void attach(ActorSystem<NodeMessage> system) {
        attached = system;
        cutOff.forEach(node -> cut(node, true));
        system.tell(syncFaults);
    }

    @Override
    public synchronized void partition(Set<String> nodes) {
        cutOff.addAll(nodes);
        nodes.forEach(node -> cut(node, true));
    }

    @Override
    public void crash(String process) {
        system().tell(new NodeMessage.Crash(process));
    }

    @Override
    public void hang(String process) {
        system().tell(new NodeMessage.Hang(process));
    }

    @Override
    public synchronized void heal() {
        cutOff.forEach(node -> cut(node, false));
        cutOff.clear();
    }

    @Override
    public synchronized void slow(long bytesPerSecond) {
        inject(new SyncFaults(bytesPerSecond, syncFaults.dropShare(), syncFaults.delay()));
    }

    @Override
    public synchronized void drop(double share) {
        inject(new SyncFaults(syncFaults.bytesPerSecond(), share, syncFaults.delay()));
    }

    @Override
    public synchronized void delay(Duration delay) {
        inject(new SyncFaults(syncFaults.bytesPerSecond(), syncFaults.dropShare(), delay));
    }

    @Override
    public synchronized void clear() {
        inject(SyncFaults.NONE);
        system().tell(new NodeMessage.Resume());
    }

    private void inject(SyncFaults faults) {
        syncFaults = faults;
        system().tell(faults);
    }

    /** The command that Akka's multi-node test kit uses. Artery has no public one. */
    @SuppressWarnings("deprecation")
    private void cut(String node, boolean lost) {
        ThrottlerTransportAdapter.ThrottleMode mode = lost
                ? ThrottlerTransportAdapter.blackholeThrottleMode()
                : ThrottlerTransportAdapter.unthrottledThrottleMode();
        ExtendedActorSystem classic = (ExtendedActorSystem) Adapter.toClassic(system());
        ((RemoteActorRefProvider) classic.provider())
                .transport()
                .managementCommand(new ThrottlerTransportAdapter.SetThrottle(
                        fabric.address(node), ThrottlerTransportAdapter.bothDirection(), mode));
    }

    private synchronized ActorSystem<NodeMessage> system() {
        return requireNonNull(attached);
    }
}
