package chassis.lab.peer;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import chassis.config.PortConfig;
import chassis.lab.capture.Capture;
import chassis.lab.capture.RipTap;
import chassis.lab.model.Model;
import com.typesafe.config.ConfigFactory;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** The emulated peers and their referee, in an actor system of their own. Its methods block, and suit any thread. */
public final class Neighbourhood implements AutoCloseable {
    private static final long PATIENCE_SECONDS = 120;
    private static final int RIP_BUFFER_BYTES = 4 << 20;
    private static final String SETTINGS = """
            akka {
              actor.provider = local
              actor.default-dispatcher.fork-join-executor { parallelism-min = 2, parallelism-max = 2 }
              coordinated-shutdown.run-by-jvm-shutdown-hook = off
              log-dead-letters = off
              log-dead-letters-during-shutdown = off
            }
            """;

    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final Map<String, ActorRef<EmulatedPeer.Command>> peers = new ConcurrentHashMap<>();
    private final Map<String, ActorRef<RipNeighbour.Command>> neighbours = new ConcurrentHashMap<>();
    private final Queue<DatagramChannel> ripSockets = new ConcurrentLinkedQueue<>();
    private final BiConsumer<String, String> log;
    private final long startNanos = System.nanoTime();
    private final ActorSystem<Referee.Command> referee;
    private volatile Capture capture = Capture.NONE;

    /** Takes over the model. The log is told a peer's name and what became of its session. */
    public Neighbourhood(Model model, BiConsumer<String, String> log) {
        this.log = log;
        referee = ActorSystem.create(
                Referee.create(model, log, this::nowMillis), "lab", ConfigFactory.parseString(SETTINGS));
    }

    /** Applies to the peers that start from now on. */
    public void copyTrafficTo(Capture file) {
        capture = file;
    }

    /** Starts a peer, which takes over the feed and the generator that made it. */
    public void start(PeerSettings settings, Feed feed, PathGenerator paths) throws IOException {
        start(settings, new PeerSockets(settings, loop, capture), feed, paths);
    }

    /** The same for a peer at the far end of an emulated port. */
    public void start(PeerSettings settings, PortConfig port, Feed feed, PathGenerator paths) throws IOException {
        start(settings, PortTransport.open(settings, port, loop.next(), capture), feed, paths);
    }

    private void start(PeerSettings settings, PeerTransport sockets, Feed feed, PathGenerator paths)
            throws IOException {
        Behavior<EmulatedPeer.Command> peer = EmulatedPeer.create(
                effects -> new PeerRouter(settings, feed, paths, effects), sockets, referee, this::nowMillis);
        peers.put(settings.name(), referee.systemActorOf(peer, "peer-" + settings.name(), Props.empty()));
        if (settings.passive() || settings.grace().failover()) {
            sockets.listen();
        }
        if (settings.grace().failover()) {
            sockets.openControlChannel();
        }
    }

    /** Starts a RIP neighbour, which the model must know. */
    public void start(NeighbourSettings settings) throws IOException {
        DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET);
        ripSockets.add(socket);
        socket.setOption(StandardSocketOptions.SO_RCVBUF, RIP_BUFFER_BYTES);
        socket.bind(settings.own().toSocketAddress()).configureBlocking(false);
        RipTap tap = new RipTap(capture, settings.own(), settings.chassis());
        Behavior<RipNeighbour.Command> neighbour =
                RipNeighbour.create(settings, socket, tap, referee, log, this::nowMillis);
        neighbours.put(settings.name(), referee.systemActorOf(neighbour, "peer-" + settings.name(), Props.empty()));
    }

    /** Returns when the referee has been told of all that the peer did before, and for the order. */
    public void order(String peer, PeerOrder order) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        ActorRef<RipNeighbour.Command> neighbour = neighbours.get(peer);
        if (neighbour != null) {
            neighbour.tell(new RipNeighbour.Obey(order, done));
        } else {
            requireNonNull(peers.get(peer)).tell(new EmulatedPeer.Obey(order, done));
        }
        done.orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join();
    }

    /** The answer must not refer to the model. */
    public <T> T ask(Function<Model, T> question) {
        CompletableFuture<T> answer = new CompletableFuture<>();
        tell(model -> answer.complete(question.apply(model)));
        return answer.orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join();
    }

    public void tell(Consumer<Model> work) {
        referee.tell(new Referee.Consult(work));
    }

    @Override
    public void close() {
        referee.terminate();
        referee.getWhenTerminated().toCompletableFuture().join();
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
        for (DatagramChannel socket : ripSockets) {
            try {
                socket.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private long nowMillis() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos);
    }
}
