package chassis.card.rip;

import static java.util.Objects.requireNonNull;

import chassis.card.element.Interfaces;
import chassis.config.RipConfig;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.redundancy.overlay.Payload;
import chassis.redundancy.overlay.Payload.Datagram;
import chassis.redundancy.overlay.Payload.LinkState;
import chassis.rip.Effects;
import io.netty.channel.EventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The kernel's interfaces that RIP is configured on, and the socket for its unicast neighbours. A socket that cannot be
 * opened is reported and tried again, and costs the card nothing else. A card with no RIP starts no thread.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The watch ends with the loop.
public final class KernelInterfaces implements Interfaces, AutoCloseable {
    private static final long WATCH_MILLIS = 250;
    private static final int MAX_PROBLEMS = 8;

    private final Set<String> packetPorts;
    private final Consumer<String> problems;

    /** The operator's word outlasts a reload that takes the interface away for a while. */
    private final Set<String> disabled = ConcurrentHashMap.newKeySet();

    private volatile @Nullable EventLoop loop;
    private volatile Consumer<Payload> listener = payload -> {};

    /** By interface name. Only the loop touches these. */
    private final Map<String, Attachment> attachments = new TreeMap<>();

    /**
     * Opens nothing until it is configured.
     *
     * @param packetPorts names that are not the kernel's
     * @param problems told, on any thread and once, of each thing that is wrong with a socket
     */
    public KernelInterfaces(Set<String> packetPorts, Consumer<String> problems) {
        this.packetPorts = Set.copyOf(packetPorts);
        this.problems = problems;
    }

    /** Null if this card has no RIP. Sockets that the change does not concern stay open. */
    @Override
    public synchronized void reconfigure(@Nullable RipConfig config) {
        if (loop == null && config != null) {
            if (!Epoll.isAvailable()) {
                problems.accept("RIP has no sockets, because Netty's native transport cannot be loaded: "
                        + Epoll.unavailabilityCause());
                return;
            }
            EventLoop started = new MultiThreadIoEventLoopGroup(
                            1, new DefaultThreadFactory(config.card() + "-rip", true), EpollIoHandler.newFactory())
                    .next();
            started.scheduleWithFixedDelay(this::watch, WATCH_MILLIS, WATCH_MILLIS, TimeUnit.MILLISECONDS);
            loop = started;
        }
        onLoop(() -> apply(config == null ? Map.of() : wanted(config)));
    }

    @Override
    public void listen(Consumer<Payload> next) {
        listener = next;
        onLoop(() -> attachments.values().forEach(Attachment::report));
    }

    @Override
    public void send(Datagram datagram) {
        with(datagram.via(), attachment -> attachment.send(datagram));
    }

    @Override
    public void enable(String name, boolean enabled) {
        if (enabled ? disabled.remove(name) : disabled.add(name)) {
            with(name, Attachment::watch);
        }
    }

    /** Blocks until the ports are free. */
    @Override
    public synchronized void close() {
        EventLoop running = loop;
        if (running != null) {
            running.parent().shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
        }
    }

    private Map<String, Place> wanted(RipConfig config) {
        List<String> names = config.interfaces().stream()
                .filter(name -> !packetPorts.contains(name))
                .toList();
        boolean unicast = !config.neighbours().isEmpty();
        boolean shared = unicast && !names.isEmpty();
        Endpoint wildcard = new Endpoint(IpAddress.ipv4(0), config.listen().port());
        Map<String, Place> wanted = new TreeMap<>();
        names.forEach(name -> wanted.put(name, new Place(wildcard, shared)));
        if (unicast) {
            wanted.put(Effects.ANY_INTERFACE, new Place(config.listen(), shared));
        }
        return wanted;
    }

    private void apply(Map<String, Place> wanted) {
        for (Attachment attachment : List.copyOf(attachments.values())) {
            Place place = wanted.get(attachment.name);
            if (place == null) {
                attachment.closeSocket();
                attachment.become(Device.ABSENT);
                attachments.remove(attachment.name);
            } else if (!place.equals(attachment.place)) {
                attachment.closeSocket();
                attachment.place = place;
            }
        }
        wanted.forEach((name, place) -> attachments.putIfAbsent(name, new Attachment(name, place)));
        watch();
    }

    private void watch() {
        attachments.values().forEach(Attachment::watch);
    }

    private void with(String name, Consumer<Attachment> action) {
        onLoop(() -> {
            Attachment attachment = attachments.get(name);
            if (attachment != null) {
                action.accept(attachment);
            }
        });
    }

    private void onLoop(Runnable task) {
        EventLoop running = loop;
        try {
            if (running != null) {
                running.execute(task);
            }
        } catch (RejectedExecutionException e) {
            // The card is shutting down, and its actors have not all stopped yet.
        }
    }

    private record Place(Endpoint local, boolean shared) {}

    /** A socket that should be open, and the device that it is on. */
    private final class Attachment {
        private final String name;
        private final Set<String> reported = new HashSet<>();
        private Place place;
        private Device device = Device.ABSENT;
        private @Nullable UdpSocket socket;
        private @Nullable LinkState state;

        Attachment(String name, Place place) {
            this.name = name;
            this.place = place;
        }

        void watch() {
            Device now = isInterface() ? Device.look(name) : device;
            boolean usable = !disabled.contains(name) && (now.up() || !isInterface());
            if (!usable || now.index() != device.index()) {
                closeSocket();
            }
            if (usable && socket == null) {
                openSocket();
            } else if (isInterface() && now.equals(Device.ABSENT)) {
                problem("waits for an interface of that name with an IPv4 address");
            }
            become(now);
        }

        void become(Device now) {
            device = now;
            LinkState next = new LinkState(name, socket != null, now.addresses());
            if (isInterface() && !next.equals(state)) {
                state = next;
                report();
            }
        }

        void report() {
            if (state != null) {
                listener.accept(state);
            }
        }

        void send(Datagram datagram) {
            if (socket != null) {
                socket.send(datagram);
            }
        }

        void closeSocket() {
            if (socket != null) {
                socket.close();
                socket = null;
            }
        }

        private void openSocket() {
            try {
                socket = UdpSocket.open(
                        requireNonNull(loop),
                        name,
                        place.local(),
                        place.shared(),
                        datagram -> listener.accept(datagram),
                        this::problem);
                reported.clear();
            } catch (IOException e) {
                boolean denied = String.valueOf(e.getMessage()).contains("Permission denied");
                problem("cannot open UDP " + place.local() + ": " + e.getMessage()
                        + (denied ? "; run the card as root, or give rip.listen a port above 1023" : ""));
            }
        }

        private void problem(String text) {
            if (reported.size() < MAX_PROBLEMS && reported.add(text)) {
                problems.accept("RIP " + (isInterface() ? "on " + name + " " : "") + text);
            }
        }

        private boolean isInterface() {
            return !name.equals(Effects.ANY_INTERFACE);
        }
    }
}
