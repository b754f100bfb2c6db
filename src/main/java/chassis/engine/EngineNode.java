package chassis.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import chassis.config.ChassisConfig;
import chassis.engine.protocol.RipProcess;
import chassis.engine.rtm.RouteTableManager;
import chassis.engine.store.StoreFiles;
import chassis.fabric.Fabric;
import chassis.fabric.Node;
import chassis.fabric.NodeMessage;
import chassis.fabric.RunningNode;
import chassis.fabric.StartException;
import chassis.fabric.StateFolder;
import chassis.fabric.SystemManager;
import chassis.fib.LocalRoute;
import chassis.redundancy.overlay.Protocol;
import com.typesafe.config.Config;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** A routing engine. One that must rejoin the cluster starts again from its checkpoint, as after a crash. */
public final class EngineNode implements Node.Program {
    private final Fabric fabric;
    private final StoreFiles files;

    private EngineNode(Fabric fabric, StateFolder folder) {
        this.fabric = fabric;
        files = new StoreFiles(folder.path(), fabric.self(), fabric.events());
    }

    public static RunningNode start(ChassisConfig config, String name) throws StartException {
        return Node.start(config, name, EngineNode::new);
    }

    @Override
    public Behavior<NodeMessage> behavior() {
        return SystemManager.create(fabric.self(), fabric.events(), processes -> {
            processes.start(TcpProcess.PROCESS, TcpProcess.create(), Props.empty());
            AtomicReference<List<LocalRoute>> localRoutes = new AtomicReference<>(List.of());
            ActorRef<ControlPlane.Command> controlPlane = processes.start(
                    ControlPlane.PROCESS, ControlPlane.create(fabric, files, localRoutes::get), Props.empty());
            return Engine.create(
                    controlPlane,
                    start(
                            processes,
                            Protocol.RTM,
                            (context, journal) -> new RouteTableManager(
                                    context,
                                    journal,
                                    localRoutes::set,
                                    !List.of().equals(localRoutes.get()))),
                    start(processes, Protocol.RIP, RipProcess::new));
        });
    }

    @Override
    public Config prepare() {
        files.inspect();
        return files.settings();
    }

    private ActorRef<ProtocolActor.Command> start(
            SystemManager.Processes processes, Protocol protocol, ProtocolActor.Starter starter) {
        return processes.start(
                protocol.keyword(), ProtocolActor.create(fabric, files, protocol, starter), Props.empty());
    }
}
