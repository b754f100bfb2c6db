package chassis.engine.control;

import chassis.bgp.session.ChecksumExchange;
import chassis.bgp.wire.TableDigest;
import chassis.fabric.Context;
import chassis.net.Family;
import chassis.redundancy.Direction;
import chassis.redundancy.EventKind;
import java.util.BitSet;

/** A session's two tables of one family, as the checksum exchange of graceful failover uses them. */
record ChecksumTables(Context context, Streams streams, Connection connection, Family family)
        implements ChecksumExchange.Tables {
    @Override
    public TableDigest received() {
        return connection.tables().in(family).digest();
    }

    @Override
    public TableDigest sent() {
        return connection.tables().out(family).digest();
    }

    @Override
    public void send(byte[] message) {
        streams.writeUrgent(connection, message);
    }

    @Override
    public void sentCompared(BitSet differing) {
        compared(Direction.SEND, "Adj-RIB-Out", differing);
    }

    @Override
    public void receivedCompared(BitSet differing) {
        compared(Direction.RECEIVE, "Adj-RIB-In", differing);
    }

    private void compared(Direction direction, String name, BitSet differing) {
        String table = connection.image().agreement().families().size() > 1 ? family.title() + " " + name : name;
        streams.compared(connection, family, direction, differing);
        String peer = connection.peer().name();
        if (differing.isEmpty()) {
            context.record(EventKind.CHECKSUMS_MATCHED, peer, peer + ": the checksums of the " + table + " match");
        } else {
            String share = differing.cardinality() + " of " + TableDigest.BUCKETS;
            context.record(
                    EventKind.CHECKSUMS_DIFFERED,
                    peer,
                    peer + ": " + share + " buckets of the " + table + " differ, and are sent again");
        }
    }
}
