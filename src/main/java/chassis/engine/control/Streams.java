package chassis.engine.control;

import static java.util.Objects.requireNonNull;

import chassis.config.LifeSupportConfig;
import chassis.config.RedundancyConfig;
import chassis.net.Family;
import chassis.redundancy.Change;
import chassis.redundancy.Direction;
import chassis.redundancy.Order;
import chassis.redundancy.SessionImage;
import chassis.redundancy.Socket;
import chassis.redundancy.Watermarks;
import java.util.BitSet;
import java.util.List;

/**
 * The byte streams as BGP sees them on the active engine. Whatever is done to one goes into the log, and its order to the
 * card waits at the gate. It also says how much the card's window and the standbys' buffers have room for.
 */
final class Streams {
    /** How much of one session's output a card may hold without having passed it to its kernel. */
    private static final int SEND_WINDOW_BYTES = 1024 * 1024;

    /** A peer that jitters its hold timer, as BIRD does, may give up after three quarters of the hold time. */
    private static final long GUARD_PERCENT = 70;

    /** What a session may put into one of its streams now. */
    enum Room {
        EVERYTHING,
        CRITICAL_UPDATES,
        KEEPALIVES,
        NOTHING
    }

    private final Replica replica;
    private final Followers followers;
    private final LogWriter log;
    private final Watermarks marks;
    private final LifeSupportConfig lifeSupport;

    Streams(RedundancyConfig config, Replica replica, Followers followers) {
        this.replica = replica;
        this.followers = followers;
        log = followers.writer();
        marks = config.buffer().watermarks();
        lifeSupport = config.lifeSupport();
    }

    int chunkBytes() {
        return marks.chunk();
    }

    /** Whether the log has room for new work. */
    boolean open() {
        return followers.windowOpen();
    }

    void endStep() {
        log.endStep();
    }

    /** A new connection to a configured peer. */
    Connection begin(Socket socket, SessionImage image) {
        Connection connection = requireNonNull(replica.open(socket, image, 0, 0));
        log.add(new Change.Opened(socket, image));
        followers.all().stream()
                .filter(Follower::waitedFor)
                .forEach(follower -> follower.mirrors().opened(connection));
        return connection;
    }

    /** Takes up the streams where the card's record has them: the tail that it lacks goes out ahead of anything new. */
    void attach(Connection connection, long flushed, long written) {
        String card = connection.socket().card();
        followers.recordHolders(connection);
        connection.tail().discardTo(flushed);
        long offset = written;
        for (byte[] chunk : connection.tail().chunksAbove(written)) {
            log.hold(card, new Order.Write(new long[] {connection.id()}, new long[] {offset}, chunk));
            offset += chunk.length;
        }
        log.hold(card, new Order.Read(connection.id(), connection.offset(Direction.RECEIVE)));
        log.hold(card, new Order.Release(connection.id(), connection.offset(Direction.RECEIVE)));
    }

    void advance(Connection connection, SessionImage image) {
        replica.advance(connection, image);
        log.add(new Change.Advanced(connection.id(), image));
    }

    void consume(Connection connection, byte[] messages) {
        connection.received(messages.length);
        log.add(new Change.Inbound(connection.id(), messages));
        log.hold(connection.socket().card(), new Order.Release(connection.id(), connection.offset(Direction.RECEIVE)));
    }

    /** Writes the same messages to connections of one card. */
    void write(List<Connection> connections, byte[] messages) {
        long[] ids = new long[connections.size()];
        long[] offsets = new long[ids.length];
        for (int i = 0; i < ids.length; i++) {
            Connection connection = connections.get(i);
            ids[i] = connection.id();
            offsets[i] = connection.tail().end();
            connection.tail().append(messages);
        }
        log.add(new Change.Outbound(ids, messages));
        log.hold(connections.get(0).socket().card(), new Order.Write(ids, offsets, messages));
    }

    /** Writes a message that keeps the session alive or ends it. A mirror with no room for it is given up. */
    void writeUrgent(Connection connection, byte[] message) {
        for (Follower follower : followers.all()) {
            Mirror mirror = follower.mirrors().get(connection);
            if (mirror != null && mirror.level(Direction.SEND) + message.length > marks.capacity()) {
                follower.mirrors().giveUp(mirror, "a keepalive would be late");
            }
        }
        write(List.of(connection), message);
    }

    /** Lets the standbys drop the part of the tail that the card has confirmed. */
    void confirm(Connection connection) {
        log.add(new Change.Confirmed(connection.id(), connection.tail().start()));
    }

    void close(Connection connection) {
        forget(connection);
        discard(connection.socket());
    }

    /** Closes the socket and keeps the tables. */
    void retain(Connection connection, SessionImage ended) {
        change(connection, new Change.Retained(connection.id(), ended));
        discard(connection.socket());
    }

    void inherit(Connection connection, Connection remnant, SessionImage established) {
        change(connection, new Change.Inherited(connection.id(), remnant.id(), established));
        forget(remnant);
    }

    void sweep(Connection connection, Family family) {
        change(connection, new Change.Swept(connection.id(), family));
    }

    void compared(Connection connection, Family family, Direction direction, BitSet differing) {
        change(connection, new Change.Compared(connection.id(), direction, differing.toLongArray(), family));
    }

    void note(Change.PeerNoted noted) {
        replica.note(noted);
        log.add(noted);
    }

    /** Has the card close the connection rather than let the peer's hold timer expire, should every engine be lost. */
    void guard(Connection connection) {
        long holdMillis = connection.image().agreement().holdMillis();
        if (holdMillis > 0) {
            log.hold(connection.socket().card(), new Order.Guard(connection.id(), holdMillis * GUARD_PERCENT / 100));
        }
    }

    /** Drops the connection here and on the standbys, and leaves the card's socket alone. */
    void forget(Connection connection) {
        followers.all().forEach(follower -> follower.mirrors().closed(connection));
        replica.close(connection.id());
        log.add(new Change.Closed(connection.id()));
    }

    /** Has the card close a socket. */
    void discard(Socket socket) {
        log.hold(socket.card(), new Order.Close(socket.id()));
    }

    private void change(Connection connection, Change.TableChange change) {
        replica.apply(connection, change);
        log.add(change);
    }

    Room room(Connection connection, Direction direction) {
        long level = 0;
        boolean high = false;
        for (Follower follower : followers.all()) {
            Mirror mirror = follower.mirrors().get(connection);
            if (mirror != null) {
                level = Math.max(level, mirror.level(direction));
                high |= mirror.high(direction);
            }
        }
        long spare = marks.capacity() - level - marks.chunk();
        if (!lifeSupport.enabled() && spare < 0) {
            // As on a full socket, a keepalive waits behind the update that does not fit.
            return Room.NOTHING;
        }
        if (direction == Direction.SEND && connection.tail().size() >= SEND_WINDOW_BYTES) {
            return Room.KEEPALIVES;
        }
        if (!lifeSupport.enabled() || (!high && level < marks.high())) {
            return Room.EVERYTHING;
        }
        return lifeSupport.criticalUpdates() && spare >= Watermarks.KEEPALIVE_RESERVE
                ? Room.CRITICAL_UPDATES
                : Room.KEEPALIVES;
    }
}
