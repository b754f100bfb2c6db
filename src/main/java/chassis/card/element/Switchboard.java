package chassis.card.element;

import static java.util.Objects.requireNonNull;

import chassis.config.ChassisConfig;
import chassis.config.RipConfig;
import chassis.fabric.Context;
import chassis.fabric.status.Binding;
import chassis.fabric.status.InterfaceStatus;
import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.net.InterfaceAddress;
import chassis.redundancy.EventKind;
import chassis.redundancy.Interval;
import chassis.redundancy.Signal;
import chassis.redundancy.Term;
import chassis.redundancy.overlay.Distributor;
import chassis.redundancy.overlay.Lease;
import chassis.redundancy.overlay.Output;
import chassis.redundancy.overlay.Payload;
import chassis.redundancy.overlay.Protocol;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A card's side of the message-based protocols: it feeds each its inputs, and forwards the active engines' outputs as
 * their flags say. After any other call, the owner calls {@link #work}.
 */
public final class Switchboard implements Distributor.Card {

    private static final long OVERLOAD_EVENT_MILLIS = 5000;

    private record Hello(long atMillis, Signal.EngineHello hello) {}

    private final Context context;
    private final Function<String, List<String>> paths;
    private final List<Interfaces> interfaces;
    private final long clockOffsetMillis;
    private final Map<Protocol, Distributor> protocols = new EnumMap<>(Protocol.class);
    private final Map<String, Hello> hellos = new TreeMap<>();
    private final SortedMap<String, Payload.LinkState> links = new TreeMap<>();
    private final Set<String> disabled = new TreeSet<>();

    /** For a protocol that had no room for another's output, that other one. */
    private final Map<Protocol, Protocol> missed = new EnumMap<>(Protocol.class);

    private final Interval overloadEvents;
    private Consumer<Lease> table = lease -> {};
    private @Nullable RipConfig rip;
    private @Nullable List<LocalRoute> staticRoutes;
    private long dropped;
    private long droppedReported;

    /**
     * Starts with no engine.
     *
     * @param paths the source route to a node, or an empty one
     * @param wallMillis the time of day now
     */
    public Switchboard(
            Context context, Function<String, List<String>> paths, List<Interfaces> interfaces, long wallMillis) {
        this.context = context;
        this.paths = paths;
        this.interfaces = interfaces;
        clockOffsetMillis = wallMillis - context.nowMillis();
        overloadEvents = context.every(OVERLOAD_EVENT_MILLIS);
        protocols.put(Protocol.RTM, new Distributor(context, Protocol.RTM, this));
        reconfigure();
    }

    /** Names the NP, which is told whose downloads to take. An earlier one may have missed the last grant. */
    public void onLease(Consumer<Lease> next) {
        table = next;
        Lease lease = rtm().lease();
        if (lease != null) {
            next.accept(lease);
        }
    }

    /** Delivers what has changed in the configuration, as numbered messages. */
    public void reconfigure() {
        ChassisConfig config = context.config();
        if (!config.staticRoutes().equals(staticRoutes)) {
            staticRoutes = config.staticRoutes();
            rtm().add(new Payload.Routes(Application.STATIC, true, staticRoutes, List.of()));
        }
        RipConfig next = config.ripOn(context.self());
        Distributor running = protocols.get(Protocol.RIP);
        if (next == null && running != null) {
            protocols.remove(Protocol.RIP);
            rtm().add(new Payload.Routes(Application.RIP, true, List.of(), List.of()));
        } else if (next != null && running == null) {
            Distributor started = new Distributor(context, Protocol.RIP, this);
            protocols.put(Protocol.RIP, started);
            started.add(new Payload.Configure(next.text()));
            links.values().forEach(started::add);
            rtm().renew("RIP has started");
        } else if (next != null && running != null && !next.equals(rip)) {
            running.add(new Payload.Configure(next.text()));
        }
        if (!Objects.equals(next, rip)) {
            interfaces.forEach(each -> each.reconfigure(next));
        }
        rip = next;
    }

    public void receive(String from, Signal signal) {
        if (signal instanceof Signal.EngineHello hello) {
            hellos.put(from, new Hello(context.awakeMillis(), hello));
        } else if (signal instanceof Signal.Ended) {
            hellos.remove(from);
            protocols.values().forEach(protocol -> protocol.ended(from));
        } else if (signal instanceof Signal.FromProtocol answer && protocols.containsKey(answer.protocol())) {
            requireNonNull(protocols.get(answer.protocol())).receive(from, answer.message());
        }
    }

    /** A link's state, or a peer's datagram. */
    public void arrived(Payload payload) {
        Distributor ripEngines = protocols.get(Protocol.RIP);
        if (payload instanceof Payload.LinkState link) {
            Payload.LinkState earlier = links.put(link.name(), link);
            if (earlier != null && earlier.up() != link.up()) {
                String name = context.self() + "/" + link.name();
                context.record(EventKind.PORT_CHANGED, name, name + " is " + (link.up() ? "up" : "down"));
            }
            if (!link.equals(earlier)) {
                protocols.values().forEach(protocol -> protocol.add(link));
            }
        } else if (ripEngines != null && ripEngines.full()) {
            dropped++;
        } else if (ripEngines != null) {
            ripEngines.add(payload);
        }
    }

    /** Datagrams for which there was no room on their way here. */
    public void dropped(long count) {
        dropped += count;
    }

    /** The NP has restarted with nothing. */
    public void tableLost() {
        rtm().renew("the card's table was lost");
    }

    public void work() {
        missed.entrySet().removeIf(entry -> {
            Distributor target = protocols.get(entry.getKey());
            Distributor source = protocols.get(entry.getValue());
            boolean room = target == null || !target.full();
            if (room && source != null) {
                source.renew(entry.getKey().keyword() + " has room for its routes again");
            }
            return room;
        });
        if (dropped > droppedReported && overloadEvents.due()) {
            String text = context.self() + " has dropped " + (dropped - droppedReported)
                    + " RIP packets, which came faster than an engine took them";
            context.record(EventKind.PROTOCOL_OVERLOAD, context.self(), text);
            droppedReported = dropped;
        }
        protocols.values().forEach(Distributor::work);
    }

    /** By protocol. */
    public Map<String, Binding> bindings() {
        Map<String, Binding> bindings = new TreeMap<>();
        protocols.forEach((protocol, distributor) -> {
            Map<String, Binding.Engine> engines = new LinkedHashMap<>();
            distributor
                    .standings()
                    .forEach((engine, standing) -> engines.put(
                            engine, new Binding.Engine(standing.state(), path(engine), standing.acknowledged())));
            bindings.put(
                    protocol.keyword(),
                    Binding.of(distributor.epoch(), distributor.head(), distributor.checkpoint(), engines));
        });
        return bindings;
    }

    /** The nodes from this card to each engine; none if there is no path. */
    public Map<String, List<String>> paths() {
        Map<String, List<String>> all = new TreeMap<>();
        context.config().engines().keySet().forEach(engine -> all.put(engine, path(engine)));
        return all;
    }

    public List<InterfaceStatus> interfaces() {
        return links.values().stream()
                .map(link -> new InterfaceStatus(
                        link.name(),
                        !disabled.contains(link.name()),
                        link.up(),
                        link.addresses().stream()
                                .map(InterfaceAddress::toString)
                                .toList()))
                .toList();
    }

    @Override
    public long timeMillis() {
        return context.nowMillis() + clockOffsetMillis;
    }

    @Override
    public List<String> enginesHeard() {
        return hellos.keySet().stream()
                .filter(this::heard)
                .sorted(Comparator.comparingInt(this::hops))
                .toList();
    }

    @Override
    public int hops(String engine) {
        List<String> path = paths.apply(engine);
        return path.isEmpty() ? Integer.MAX_VALUE : path.size();
    }

    @Override
    public @Nullable String bgpEngine() {
        return hellos.entrySet().stream()
                .filter(entry -> entry.getValue().hello.active() && heard(entry.getKey()))
                .map(entry -> entry.getValue().hello.term())
                .max(Comparator.naturalOrder())
                .map(Term::engine)
                .orElse(null);
    }

    @Override
    public long holdDownMillis() {
        return context.config().binding().holdDown().toMillis();
    }

    @Override
    public void granted(Protocol protocol, Lease lease) {
        if (protocol == Protocol.RTM) {
            table.accept(lease);
        }
    }

    @Override
    public void forward(Protocol source, Output output) {
        Payload payload = output.payload();
        if (output.flags().contains(Output.Flag.ENGINES)) {
            requireNonNull(protocols.get(source)).add(payload);
        }
        if (output.flags().contains(Output.Flag.PEERS)) {
            transmit(payload);
        }
        protocols.forEach((protocol, target) -> {
            Output.Flag flag = protocol == Protocol.RTM ? Output.Flag.RTM : Output.Flag.PROTOCOLS;
            if (protocol != source && output.flags().contains(flag)) {
                if (target.full()) {
                    missed.put(protocol, source);
                } else {
                    target.add(payload);
                }
            }
        });
    }

    private void transmit(Payload payload) {
        if (payload instanceof Payload.Datagram datagram) {
            interfaces.forEach(each -> each.send(datagram));
        } else if (payload instanceof Payload.PortSetting port
                && (port.enabled() ? disabled.remove(port.name()) : disabled.add(port.name()))) {
            String name = context.self() + "/" + port.name();
            context.record(
                    EventKind.PORT_CHANGED,
                    name,
                    name + " is " + (port.enabled() ? "enabled" : "disabled") + " by its engine");
            interfaces.forEach(each -> each.enable(port.name(), port.enabled()));
        }
    }

    /** Within less than the timeout, so that a dead engine is not still counted when its protocols are given up. */
    private boolean heard(String engine) {
        Hello last = hellos.get(engine);
        return last != null && context.awakeMillis() - last.atMillis < context.failureTimeoutMillis() * 2 / 3;
    }

    private List<String> path(String engine) {
        List<String> path = paths.apply(engine);
        return path.isEmpty()
                ? path
                : Stream.concat(Stream.of(context.self()), path.stream()).toList();
    }

    private Distributor rtm() {
        return requireNonNull(protocols.get(Protocol.RTM));
    }
}
