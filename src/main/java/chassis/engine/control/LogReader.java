package chassis.engine.control;

import chassis.engine.tcp.StateReplication;
import chassis.fabric.Context;
import chassis.redundancy.Change;
import chassis.redundancy.Chunk;
import chassis.redundancy.Direction;
import chassis.redundancy.EventKind;
import chassis.redundancy.LogEntry;
import chassis.redundancy.SessionImage;
import chassis.redundancy.Socket;
import java.util.function.Consumer;

/** Applies the sync log to a standby's replica. */
final class LogReader {
    private final Context context;
    private final Replica replica;
    private final StateReplication blocks;
    private final boolean buffered;
    private boolean auditOwed;

    private LogReader(Context context, Replica replica, StateReplication blocks, boolean buffered) {
        this.blocks = blocks;
        this.context = context;
        this.replica = replica;
        this.buffered = buffered;
    }

    /** Puts the streams into socket buffers. */
    static LogReader buffered(Context context, Replica replica, StateReplication blocks) {
        replica.connections().forEach(replica.backlog()::open);
        return new LogReader(context, replica, blocks, true);
    }

    /** Reads the streams into the tables at once. No TCP control block comes of it. */
    static LogReader direct(Context context, Replica replica) {
        return new LogReader(context, replica, new StateReplication(), false);
    }

    Replica replica() {
        return replica;
    }

    /** Whether the next acknowledgement must list every session. Asking clears it. */
    boolean takeAudit() {
        boolean owed = auditOwed;
        auditOwed = false;
        return owed;
    }

    void apply(LogEntry entry) {
        replica.log().append(entry);
        entry.changes().forEach(this::apply);
    }

    void apply(Change change) {
        if (!(change instanceof Change.Addressed addressed)) {
            applyCommon(change);
        } else if (addressed.standby().equals(context.self())) {
            applyOwn(addressed);
        }
    }

    private void applyCommon(Change change) {
        if (change instanceof Change.Inbound inbound) {
            with(inbound.connection(), connection -> {
                connection.received(inbound.bytes().length);
                buffer(connection, Direction.RECEIVE, new Chunk(inbound.bytes(), Chunk.Source.STREAM));
            });
        } else if (change instanceof Change.Outbound outbound) {
            Chunk chunk = new Chunk(outbound.bytes(), Chunk.Source.STREAM);
            for (long id : outbound.connections()) {
                with(id, connection -> {
                    connection.tail().append(outbound.bytes());
                    buffer(connection, Direction.SEND, chunk);
                });
            }
        } else if (change instanceof Change.Confirmed confirmed) {
            with(confirmed.connection(), connection -> connection.tail().discardTo(confirmed.offset()));
        } else if (change instanceof Change.Opened opened) {
            open(opened.socket(), opened.image(), 0, 0);
        } else if (change instanceof Change.Advanced advanced) {
            with(advanced.connection(), connection -> replica.advance(connection, advanced.image()));
        } else if (change instanceof Change.TableChange tables) {
            with(tables.connection(), connection -> auditOwed |= !replica.apply(connection, tables));
        } else if (change instanceof Change.Closed closed) {
            replica.close(closed.connection());
        } else if (change instanceof Change.PeerNoted noted) {
            replica.note(noted);
        } else if (change instanceof Change.Segments segments) {
            blocks.follow(segments);
        }
    }

    private void applyOwn(Change.Addressed change) {
        if (change instanceof Change.TableCopied piece) {
            Chunk.Source source = piece.stale() ? Chunk.Source.STALE_SNAPSHOT : Chunk.Source.SNAPSHOT;
            with(
                    piece.connection(),
                    connection -> buffer(connection, piece.direction(), new Chunk(piece.updates(), source)));
        } else if (change instanceof Change.CopyBegun begun) {
            open(begun.socket(), begun.image(), begun.inOffset(), begun.outOffset());
            with(begun.socket().id(), connection -> connection.whole(false));
        } else if (change instanceof Change.TailCopied tail) {
            with(tail.connection(), connection -> connection.tail().append(tail.bytes()));
        } else if (change instanceof Change.CopyEnded ended) {
            with(ended.connection(), connection -> {
                connection.whole(true);
                replica.backlog().touch(connection);
            });
        } else if (change instanceof Change.Unreplicated unreplicated) {
            replica.close(unreplicated.connection());
        } else if (change instanceof Change.Synced) {
            replica.markSynced();
        } else if (change instanceof Change.Audit) {
            auditOwed = true;
        } else if (change instanceof Change.BlockCopied copied) {
            blocks.setUp(copied);
        }
    }

    private void open(Socket socket, SessionImage image, long inOffset, long outOffset) {
        Connection connection = replica.open(socket, image, inOffset, outOffset);
        if (connection != null && buffered) {
            replica.backlog().open(connection);
        }
    }

    private void buffer(Connection connection, Direction direction, Chunk chunk) {
        if (!buffered) {
            connection.read(direction, chunk);
        } else if (!replica.backlog().append(connection, direction, chunk)) {
            String peer = connection.peer().name();
            context.record(
                    EventKind.SESSION_UNREPLICATED,
                    peer,
                    context.self() + " gives up its mirror of " + peer
                            + ": what it missed overfills the socket buffer");
            replica.close(connection.id());
            auditOwed = true;
        }
    }

    private void with(long id, Consumer<Connection> action) {
        Connection connection = replica.connection(id);
        if (connection != null) {
            action.accept(connection);
        }
    }
}
