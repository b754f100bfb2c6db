package chassis.lab.peer;

import chassis.net.Endpoint;
import chassis.net.Prefix;
import chassis.rip.Key;
import java.time.Duration;
import java.util.List;

/** An emulated RIP neighbour. It has the chassis's timers and keys. */
public record NeighbourSettings(
        String name, Endpoint own, Endpoint chassis, Duration update, List<Key> keys, List<Prefix> routes) {}
