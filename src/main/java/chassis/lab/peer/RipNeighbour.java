package chassis.lab.peer;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import chassis.lab.capture.RipTap;
import chassis.lab.model.LocalRoutes;
import chassis.net.Prefix;
import chassis.rip.BadPacketException;
import chassis.rip.Entry;
import chassis.rip.Key;
import chassis.rip.Message;
import chassis.rip.RipSettings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An emulated RIP router that advertises its own routes and passes none on. It shares just the codec with the chassis.
 * The referee keeps what it has learned. Its socket is polled, and always before the timeouts, so that a pause of the
 * lab itself expires nothing.
 */
final class RipNeighbour {
    private static final Duration TICK = Duration.ofMillis(10);
    private static final int PACKETS_PER_TICK = 10;

    sealed interface Command {}

    record Obey(PeerOrder order, CompletableFuture<Void> done) implements Command {}

    private record Tick() implements Command {}

    private final NeighbourSettings settings;
    private final DatagramChannel socket;
    private final RipTap tap;
    private final ActorRef<Referee.Command> referee;
    private final BiConsumer<String, String> log;
    private final ByteBuffer buffer = ByteBuffer.allocate(2048);

    /** Whether each is reachable. A withdrawn one is advertised as unreachable from then on. */
    private final Map<Prefix, Boolean> own = new LinkedHashMap<>();

    private final Set<Prefix> unsent = new LinkedHashSet<>();
    private long updateAtMillis;
    private boolean requested;
    private String lastProblem = "";

    private RipNeighbour(
            NeighbourSettings settings,
            DatagramChannel socket,
            RipTap tap,
            ActorRef<Referee.Command> referee,
            BiConsumer<String, String> log) {
        this.settings = settings;
        this.socket = socket;
        this.tap = tap;
        this.referee = referee;
        this.log = log;
    }

    /** The socket is bound, and does not block. The referee is told of the routes before this returns. */
    static Behavior<Command> create(
            NeighbourSettings settings,
            DatagramChannel socket,
            RipTap tap,
            ActorRef<Referee.Command> referee,
            BiConsumer<String, String> log,
            LongSupplier clock) {
        RipNeighbour neighbour = new RipNeighbour(settings, socket, tap, referee, log);
        neighbour.change(settings.routes(), true);
        return Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), TICK);
            return Behaviors.receiveMessage(command -> {
                if (command instanceof Obey obey) {
                    neighbour.obey(obey.order);
                    obey.done.complete(null);
                } else {
                    neighbour.tick(clock.getAsLong());
                }
                return Behaviors.same();
            });
        });
    }

    private void obey(PeerOrder order) {
        if (order instanceof PeerOrder.Announce announce) {
            change(announce.prefixes(), true);
        } else if (order instanceof PeerOrder.Withdraw withdraw) {
            change(withdraw.prefixes().stream().filter(own::containsKey).toList(), false);
        }
    }

    private void change(List<Prefix> prefixes, boolean reachable) {
        tell(model -> prefixes.forEach(
                prefix -> model.changed(settings.name(), settings.own().address(), prefix, reachable)));
        prefixes.forEach(prefix -> own.put(prefix, reachable));
        unsent.addAll(prefixes);
    }

    private void tick(long nowMillis) throws IOException {
        while (socket.receive(buffer.clear()) != null) {
            receive(Arrays.copyOf(buffer.array(), buffer.position()), nowMillis);
        }
        tell(model -> {
            long expired = model.expire(settings.name(), nowMillis);
            if (expired > 0) {
                log.accept(settings.name(), "RIP routes expired: " + expired);
            }
        });
        if (!requested) {
            requested = true;
            send(Message.Command.REQUEST, List.of(Entry.WHOLE_TABLE));
        }
        if (nowMillis >= updateAtMillis) {
            updateAtMillis = nowMillis + settings.update().toMillis();
            unsent.addAll(own.keySet());
        }
        for (int i = 0; i < PACKETS_PER_TICK && !unsent.isEmpty(); i++) {
            send(Message.Command.RESPONSE, nextEntries());
        }
    }

    private void receive(byte[] datagram, long nowMillis) {
        tap.received(datagram);
        try {
            Message message = Message.decode(datagram);
            message.authenticate(datagram, settings.keys());
            if (message.asksForWholeTable()) {
                unsent.addAll(own.keySet());
            } else if (message.command() == Message.Command.RESPONSE) {
                tell(model -> message.entries().forEach(entry -> hear(model, entry, nowMillis)));
            }
        } catch (BadPacketException e) {
            String problem = "ignored a packet that " + e.getMessage();
            if (!problem.equals(lastProblem)) {
                lastProblem = problem;
                log.accept(settings.name(), problem);
            }
        }
    }

    /** Runs in the referee. Its own cost is 1. */
    private void hear(LocalRoutes model, Entry entry, long nowMillis) {
        Prefix prefix = entry.destination(List.of());
        if (prefix != null) {
            model.heard(settings.name(), prefix, entry.metric() + 1 < RipSettings.INFINITY, nowMillis);
        }
    }

    private List<Entry> nextEntries() {
        List<Entry> entries = new ArrayList<>();
        for (Iterator<Prefix> rest = unsent.iterator(); rest.hasNext() && entries.size() < Message.capacity(key()); ) {
            Prefix prefix = rest.next();
            rest.remove();
            entries.add(Entry.of(prefix, 0, Entry.SENDER, own.getOrDefault(prefix, false) ? 1 : RipSettings.INFINITY));
        }
        return entries;
    }

    private void send(Message.Command command, List<Entry> entries) throws IOException {
        byte[] datagram = Message.encode(command, entries, key(), System.currentTimeMillis() / 1000);
        tap.sent(datagram);
        socket.send(ByteBuffer.wrap(datagram), settings.chassis().toSocketAddress());
    }

    private @Nullable Key key() {
        return settings.keys().isEmpty() ? null : settings.keys().get(0);
    }

    private void tell(Consumer<LocalRoutes> work) {
        referee.tell(new Referee.Consult(model -> work.accept(model.local())));
    }
}
