package chassis.card.port;

import static java.util.Objects.requireNonNull;

import chassis.config.PortConfig;
import chassis.fabric.Fabric;
import chassis.fabric.StartException;
import chassis.fabric.SteadyTime;
import chassis.fib.ForwardingTable;
import chassis.net.packet.IpPacket;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** The wires of a card's ports, and the threads that drive its {@link PacketProcessor}. A card without ports has none. */
@SuppressWarnings("FutureReturnValueIgnored") // The tasks count their own failures.
public final class PacketPorts {
    private static final long TICK_MILLIS = 100;

    private final PacketProcessor processor;
    private final ScheduledThreadPoolExecutor timer;
    private final List<Thread> readers = new ArrayList<>();
    private volatile boolean closed;

    private PacketPorts(PacketProcessor.Card card, Map<String, Wire> wires) {
        timer = new ScheduledThreadPoolExecutor(
                1, task -> daemon(card.name() + "-ports", task), new ThreadPoolExecutor.DiscardPolicy());
        processor = new PacketProcessor(card, wires, new Timing() {
            @Override
            public long nowMillis() {
                return SteadyTime.nowMillis();
            }

            @Override
            public void after(long delayMillis, Runnable task) {
                timer.schedule(task, delayMillis, TimeUnit.MILLISECONDS);
            }
        });
    }

    public static PacketPorts open(Fabric fabric, Supplier<ForwardingTable> table) throws StartException {
        return open(new PacketProcessor.Card(fabric.self(), fabric::config, table, fabric));
    }

    static PacketPorts open(PacketProcessor.Card card) throws StartException {
        Map<String, Wire> wires = new HashMap<>();
        try {
            for (PortConfig port : card.config().get().node(card.name()).ports().values()) {
                wires.put(port.name(), wire(port));
            }
        } catch (StartException e) {
            wires.values().forEach(Wire::close);
            throw e;
        }
        PacketPorts ports = new PacketPorts(card, wires);
        ports.start();
        return ports;
    }

    public PacketProcessor processor() {
        return processor;
    }

    /** Blocks until the devices are free. */
    public void shutDown() {
        closed = true;
        timer.shutdownNow();
        readers.forEach(Uninterruptibles::joinUninterruptibly);
        processor.ports().forEach(port -> port.wire.close());
    }

    private static Wire wire(PortConfig port) throws StartException {
        PortConfig.Tun tun = port.tun();
        return tun != null
                ? TunWire.open(new TunDevice(port, tun))
                : UdpWire.open(port, requireNonNull(port.emulated()));
    }

    private void start() {
        for (Port port : processor.ports()) {
            readers.add(daemon(port.config.fullName(), () -> read(port)));
        }
        readers.forEach(Thread::start);
        if (!readers.isEmpty()) {
            timer.scheduleWithFixedDelay(processor::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private void read(Port port) {
        byte[] buffer = new byte[IpPacket.MAX_BYTES];
        while (!closed) {
            int size = port.wire.receive(buffer);
            if (size != Wire.NOTHING) {
                port.arrived(buffer, size, port.wire.segmentBytes());
            }
        }
    }

    private static Thread daemon(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }
}
