package chassis.engine.protocol;

import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.net.Endpoint;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.redundancy.overlay.Output;
import chassis.redundancy.overlay.Payload;
import chassis.rip.BadPacketException;
import chassis.rip.Counter;
import chassis.rip.Entry;
import chassis.rip.Message;
import chassis.rip.Message.Command;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A RIP instance in simulated time, as 192.0.2.1/24 on eth1 and 198.51.100.1/24 on eth2. */
final class Rig {
    static final long START_MILLIS = 1_800_000_000_000L;

    record Sent(long millis, String via, Endpoint to, Message message) {}

    final List<Sent> sent = new ArrayList<>();

    /** What the RTM was told, as "next hop metric". */
    final Map<String, String> installed = new TreeMap<>();

    RipProtocol rip = new RipProtocol();
    long nowMillis = START_MILLIS;

    Rig(String settings) {
        configure(settings);
        link("eth1", true);
        link("eth2", true);
        rip.activate(nowMillis, this::record);
    }

    static Entry route(String prefix, int metric) {
        return Entry.of(Prefix.parse(prefix), 0, Entry.SENDER, metric);
    }

    static Prefix numbered(int number) {
        return new Prefix(IpAddress.ipv4((10 << 24) + (number << 8)), 24);
    }

    static LocalRoute staticRoute(Prefix prefix, String nextHop) {
        return new LocalRoute(Application.STATIC, prefix, IpAddress.parse(nextHop), 0);
    }

    void configure(String settings) {
        take(new Payload.Configure("line-card = lc0, interfaces = [eth1, eth2]\n" + settings));
    }

    void link(String name, boolean up) {
        IpAddress own = IpAddress.parse(name.equals("eth1") ? "192.0.2.1" : "198.51.100.1");
        take(new Payload.LinkState(name, up, List.of(new InterfaceAddress(own, 24))));
    }

    void take(Payload input) {
        rip.take(input, nowMillis, this::record);
    }

    void hear(String source, Entry... entries) {
        hear(source, Message.encode(Command.RESPONSE, List.of(entries), null, 0));
    }

    void ask(String source, Entry... entries) {
        hear(source, Message.encode(Command.REQUEST, List.of(entries), null, 0));
    }

    void hear(String source, byte[] bytes) {
        Endpoint from = Endpoint.parse(source.contains(":") ? source : source + ":520");
        take(new Payload.Datagram(source.startsWith("198.") ? "eth2" : "eth1", from, bytes));
    }

    /** Forgets what was sent before. */
    void pass(long millis) {
        sent.clear();
        for (long end = nowMillis + millis; nowMillis < end; ) {
            nowMillis += 100;
            rip.advance(nowMillis, this::record);
        }
    }

    /** The entries of the responses on an interface or to an endpoint, as "prefix metric". */
    List<String> said(String where) {
        return entries(where).stream()
                .map(entry -> entry.destination(List.of()) + " " + entry.metric())
                .toList();
    }

    List<Entry> entries(String where) {
        return responses(where).stream()
                .flatMap(one -> one.message().entries().stream())
                .toList();
    }

    List<Sent> responses(String where) {
        return sent.stream()
                .filter(one -> one.message().command() == Command.RESPONSE)
                .filter(one ->
                        where.equals(one.to().address().unicast() ? one.to().toString() : one.via()))
                .toList();
    }

    long count(Counter counter) {
        return rip.status(0).count(counter);
    }

    void record(Output output) {
        if (output.payload() instanceof Payload.Datagram datagram) {
            try {
                sent.add(new Sent(nowMillis, datagram.via(), datagram.remote(), Message.decode(datagram.bytes())));
            } catch (BadPacketException e) {
                throw new AssertionError(e);
            }
        } else if (output.payload() instanceof Payload.Routes routes) {
            if (routes.whole()) {
                installed.clear();
            }
            routes.gone().forEach(prefix -> installed.remove(prefix.toString()));
            routes.present()
                    .forEach(route -> installed.put(route.prefix().toString(), route.nextHop() + " " + route.metric()));
        }
    }
}
