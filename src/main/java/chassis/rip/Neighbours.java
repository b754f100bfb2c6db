package chassis.rip;

import chassis.net.IpAddress;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The routers that were heard within the route timeout, and their sequence numbers (RFC 4822, 2.3.2). */
final class Neighbours {
    static final int MAX = 1024;

    /** Its sequence numbers go by key-id. */
    record Neighbour(String circuit, IpAddress address, long heardMillis, Map<Integer, Long> sequences) {}

    private record Id(String circuit, IpAddress address) {}

    /** The one that was heard longest ago comes first. */
    private final Map<Id, Neighbour> heard = new LinkedHashMap<>();

    /** Takes note of an authentic packet, unless it is a replay. */
    void hear(String circuit, IpAddress address, @Nullable Seal seal, long nowMillis) throws BadPacketException {
        Neighbour known = heard.get(new Id(circuit, address));
        Map<Integer, Long> sequences = new TreeMap<>(known == null ? Map.of() : known.sequences());
        if (seal != null && seal.type() == Seal.CRYPTOGRAPHIC) {
            long last = sequences.getOrDefault(seal.keyId(), 0L);
            if (seal.sequence() < last) {
                throw new BadPacketException(
                        Counter.REPLAYED, "has the sequence number " + seal.sequence() + " after " + last);
            }
            sequences.put(seal.keyId(), seal.sequence());
        }
        if (known == null && heard.size() >= MAX) {
            throw new BadPacketException(Counter.NOT_FROM_NEIGHBOUR, "passes the limit of " + MAX + " neighbours");
        }
        add(new Neighbour(circuit, address, nowMillis, sequences));
    }

    void add(Neighbour neighbour) {
        Id id = new Id(neighbour.circuit(), neighbour.address());
        heard.remove(id);
        heard.put(id, neighbour);
    }

    /** A router whose routes have all timed out may count from 0 again. */
    void expire(long heardByMillis) {
        Iterator<Neighbour> oldestFirst = heard.values().iterator();
        while (oldestFirst.hasNext() && oldestFirst.next().heardMillis() <= heardByMillis) {
            oldestFirst.remove();
        }
    }

    Collection<Neighbour> all() {
        return Collections.unmodifiableCollection(heard.values());
    }
}
