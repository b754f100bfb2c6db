package chassis.card;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import chassis.card.element.Element;
import chassis.card.element.Interfaces;
import chassis.card.element.NetworkProcessor;
import chassis.card.element.Switchboard;
import chassis.card.port.PacketPorts;
import chassis.card.rip.KernelInterfaces;
import chassis.config.ChassisConfig;
import chassis.fabric.Context;
import chassis.fabric.Fabric;
import chassis.fabric.Node;
import chassis.fabric.NodeMessage;
import chassis.fabric.RunningNode;
import chassis.fabric.StartException;
import chassis.fabric.StateFolder;
import chassis.fabric.SystemManager;
import chassis.redundancy.EventKind;
import chassis.redundancy.NodeClock;
import chassis.redundancy.Term;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** A line card, and the state that it keeps for as long as its process lives. */
public final class CardNode implements Node.Program {
    private final Fabric fabric;
    private final EpochFile epochs;
    private final NettySockets sockets;
    private final AtomicReference<NetworkProcessor> processor;
    private final PacketPorts ports;
    private final NodeClock clock;
    private final Element element;
    private final Context protocolContext;
    private final KernelInterfaces kernel;
    private final Arrivals arrivals = new Arrivals();
    private final Switchboard switchboard;

    private CardNode(Fabric fabric, StateFolder folder) throws StartException {
        this.fabric = fabric;
        epochs = new EpochFile(folder, fabric.self(), fabric.events());
        Term stored = epochs.read();
        sockets = NettySockets.open(fabric.config(), fabric.self());
        fabric.configuration().involve(sockets);
        processor = new AtomicReference<>(
                new NetworkProcessor(fabric, fabric.events(), fabric.config().tableRecovery()));
        try {
            ports = PacketPorts.open(
                    fabric, () -> requireNonNull(processor.get()).table());
        } catch (StartException e) {
            sockets.shutDown();
            throw e;
        }
        Context context = fabric.newContext().following(fabric::config);
        clock = context.clock();
        element = new Element(context, sockets, ports.processor()::send, stored);
        String self = fabric.self();
        kernel = new KernelInterfaces(
                fabric.config().node(self).ports().keySet(),
                problem -> fabric.events().record(EventKind.PORT_CHANGED, self, problem));
        List<Interfaces> interfaces = List.of(kernel, ports.processor());
        interfaces.forEach(each -> each.listen(arrivals));
        protocolContext = fabric.newContext().following(fabric::config);
        switchboard = new Switchboard(protocolContext, fabric.paths()::to, interfaces, System.currentTimeMillis());
    }

    public static RunningNode start(ChassisConfig config, String name) throws StartException {
        return Node.start(config, name, CardNode::new);
    }

    @Override
    public Behavior<NodeMessage> behavior() {
        return SystemManager.create(fabric.self(), fabric.events(), processes -> {
            processes.start(Transport.PROCESS, Transport.create(sockets), DispatcherSelector.blocking());
            ActorRef<NpTable.Command> table =
                    processes.start(NpTable.PROCESS, NpTable.create(fabric.self(), processor), Props.empty());
            return LineCard.create(
                    table,
                    PortTraffic.create(ports.processor()),
                    ForwardingElement.create(element, clock, sockets, ports.processor(), epochs, table),
                    Bindings.create(switchboard, protocolContext.clock(), arrivals, table));
        });
    }

    @Override
    public void close() {
        kernel.close();
        ports.shutDown();
        sockets.shutDown();
    }
}
