package chassis.engine.rtm;

import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.net.Prefix;
import chassis.redundancy.overlay.MessageProtocol;
import chassis.redundancy.overlay.Output;
import chassis.redundancy.overlay.Payload;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/** The RTM as a message-based protocol: what one card has told it. */
public final class CardRoutes implements MessageProtocol {

    private static final byte VERSION = 1;
    private static final CBORMapper MAPPER = new CBORMapper();

    /** A checkpoint, after its version. */
    private record Saved(List<Payload.LinkState> links, List<String> disabled, List<Payload.Routes> routes) {}

    private final Runnable changed;
    private final Map<String, Payload.LinkState> links = new TreeMap<>();
    private final SortedSet<String> disabled = new TreeSet<>();

    /** Has the applications that have sent a whole table. */
    private final Map<Application, Map<Prefix, LocalRoute>> routes = new EnumMap<>(Application.class);

    CardRoutes(Runnable changed) {
        this.changed = changed;
    }

    @Override
    public void take(Payload input, long nowMillis, Consumer<Output> out) {
        if (input instanceof Payload.LinkState link) {
            links.put(link.name(), link);
        } else if (input instanceof Payload.Routes update) {
            update(update);
        } else if (input instanceof Payload.PortSetting port && port.enabled()) {
            disabled.remove(port.name());
        } else if (input instanceof Payload.PortSetting port) {
            disabled.add(port.name());
        }
        changed.run();
    }

    @Override
    public void advance(long nowMillis, Consumer<Output> out) {}

    /** The card has every setting that this instance has, since it was the card that delivered them. */
    @Override
    public void activate(long nowMillis, Consumer<Output> out) {}

    @Override
    public void close() {
        changed.run();
    }

    @Override
    public byte[] checkpoint() {
        List<Payload.Routes> tables = new ArrayList<>();
        routes.forEach((application, table) ->
                tables.add(new Payload.Routes(application, true, List.copyOf(table.values()), List.of())));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(VERSION);
        try {
            MAPPER.writeValue(out, new Saved(List.copyOf(links.values()), List.copyOf(disabled), tables));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    @Override
    public void restore(byte[] checkpoint) {
        if (checkpoint.length == 0 || checkpoint[0] != VERSION) {
            throw new IllegalArgumentException("the RTM's checkpoint is of another version");
        }
        try {
            Saved saved = MAPPER.readValue(checkpoint, 1, checkpoint.length - 1, Saved.class);
            saved.links.forEach(link -> links.put(link.name(), link));
            disabled.addAll(saved.disabled);
            saved.routes.forEach(this::update);
        } catch (IOException e) {
            throw new IllegalArgumentException("the RTM's checkpoint is damaged", e);
        }
        changed.run();
    }

    Collection<Payload.LinkState> links() {
        return links.values();
    }

    /** A disabled link is down at once, ahead of the card's report. */
    boolean up(Payload.LinkState link) {
        return link.up() && !disabled.contains(link.name());
    }

    boolean heardFrom(Application application) {
        return routes.containsKey(application);
    }

    Collection<LocalRoute> routes(Application application) {
        return routes.getOrDefault(application, Map.of()).values();
    }

    /** Forgets what the card's next run has said anew. A whole table of RIP's is just what it has learned so far. */
    void giveWayTo(CardRoutes successor) {
        links.keySet().removeAll(successor.links.keySet());
        successor.routes.forEach((application, newer) -> {
            Map<Prefix, LocalRoute> older = routes.get(application);
            if (older != null && application == Application.RIP) {
                older.keySet().removeAll(newer.keySet());
            } else {
                routes.remove(application);
            }
        });
    }

    private void update(Payload.Routes update) {
        if (update.whole()) {
            routes.put(update.application(), new TreeMap<>());
        }
        Map<Prefix, LocalRoute> table = routes.get(update.application());
        if (table != null) {
            update.gone().forEach(table::remove);
            update.present().forEach(route -> table.put(route.prefix(), route));
        }
    }
}
