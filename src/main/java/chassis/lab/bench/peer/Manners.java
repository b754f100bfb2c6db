package chassis.lab.bench.peer;

import chassis.bgp.wire.GracefulRestart;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.UpdateWriter;
import chassis.net.ByteWriter;
import chassis.net.Family;
import java.util.Set;

/** What all peers of a benchmark say in their OPEN. */
public record Manners(Set<Family> families, int holdSeconds, boolean gracefulRestart) {
    private static final int RESTART_SECONDS = 120;

    byte[] open(Seat seat) {
        GracefulRestart restart =
                gracefulRestart ? new GracefulRestart(false, false, RESTART_SECONDS, families, families) : null;
        return new Open(seat.asn(), holdSeconds, seat.routerId(), families, true, true, restart, null).encode();
    }

    byte[] endOfRib() {
        ByteWriter markers = new ByteWriter();
        families.stream().sorted().forEach(family -> markers.bytes(UpdateWriter.endOfRib(family)));
        return markers.toArray();
    }
}
