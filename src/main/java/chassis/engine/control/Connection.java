package chassis.engine.control;

import static java.util.Objects.requireNonNull;

import chassis.bgp.policy.Policy;
import chassis.bgp.policy.Relation;
import chassis.bgp.rib.Neighbour;
import chassis.bgp.rib.Ribs;
import chassis.bgp.rib.TableCopy;
import chassis.bgp.session.SessionState;
import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.Dialect;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.MessageType;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.Update;
import chassis.config.PeerConfig;
import chassis.fabric.Context;
import chassis.net.Family;
import chassis.net.StreamWindow;
import chassis.redundancy.Change;
import chassis.redundancy.Chunk;
import chassis.redundancy.Direction;
import chassis.redundancy.SessionImage;
import chassis.redundancy.Socket;
import chassis.redundancy.SocketRecord;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What both roles know of one BGP connection: its state, how far its streams have come, and its tables. */
final class Connection {
    static final String NOT_MIRRORING = "non-stop routing is off";

    private final Ribs ribs;
    private final Socket socket;

    /** The outbound bytes that the card has not confirmed. Its end is the outbound offset. */
    private final StreamWindow tail;

    private PeerConfig peer;
    private @Nullable SessionTables tables;
    private SessionImage image;
    private long inOffset;
    private boolean whole = true;

    Connection(Ribs ribs, Socket socket, PeerConfig peer, SessionImage image, long inOffset, long outOffset) {
        this.ribs = ribs;
        this.socket = socket;
        this.peer = peer;
        this.image = image;
        this.inOffset = inOffset;

        tail = new StreamWindow(outOffset);
        advance(image);
    }

    long id() {
        return socket.id();
    }

    Socket socket() {
        return socket;
    }

    /** Its peer's settings, which are the last that it had if the configuration no longer has it. */
    PeerConfig peer() {
        return peer;
    }

    /** Takes the peer's new settings. Those that bear on its routes hold at once. */
    void reconfigure(PeerConfig next) {
        peer = next;
        advance(image);
    }

    SessionImage image() {
        return image;
    }

    StreamWindow tail() {
        return tail;
    }

    boolean established() {
        return image.state() == SessionState.ESTABLISHED;
    }

    /** Whether the session has ended, and just its tables are left. */
    boolean retained() {
        return image.state() == SessionState.IDLE;
    }

    boolean hasTables() {
        return tables != null;
    }

    /** Whether this session's routes would be judged alike if they came over that connection. */
    boolean sameNeighbour(Socket other, Open remote) {
        return other.local().address().equals(socket.local().address())
                && remote.asn() == image.agreement().remote().asn()
                && remote.routerId().equals(image.agreement().remote().routerId());
    }

    /** False while a snapshot of it is still arriving. */
    boolean whole() {
        return whole;
    }

    void whole(boolean isWhole) {
        whole = isWhole;
    }

    /** For a session that has tables. */
    SessionTables tables() {
        return requireNonNull(tables);
    }

    /** From OpenConfirm on. */
    Relation relation() {
        if (!image.agreement().internal()) {
            return Relation.EXTERNAL;
        }
        return peer.routing().client() ? Relation.CLIENT : Relation.INTERNAL;
    }

    Dialect dialect() {
        return Dialect.between(image.local(), requireNonNull(image.remote()));
    }

    long offset(Direction direction) {
        return direction == Direction.RECEIVE ? inOffset : tail.end();
    }

    void received(int bytes) {
        inOffset += bytes;
    }

    void advance(SessionImage next) {
        image = next;
        if (established() || retained()) {
            Open remote = requireNonNull(next.remote());
            Neighbour neighbour = new Neighbour(
                    peer.name(),
                    peer.address(),
                    remote.asn(),
                    remote.routerId(),
                    socket.local().address(),
                    // After a reload the address may belong to another AS, and the policy with it.
                    remote.asn() == peer.asn() ? peer.importPolicy() : Policy.NONE,
                    relation(),
                    peer.security().multihop() > 0);
            tables = tables == null ? new SessionTables(ribs, neighbour) : tables;
            tables.agree(next.agreement(), neighbour);
        }
    }

    /** Ends the session. What the peer was sent is worth keeping just if it can be compared by checksums. */
    void retain(SessionImage ended) {
        image = ended;
        tail.discardTo(tail.end());
        tables().markStale();
        if (!image.agreement().gracefulFailover()) {
            tables().forgetSent();
        }
    }

    /** Becomes established with the tables of a retained session, which is left with none. */
    void inherit(Connection remnant, SessionImage established) {
        tables = remnant.tables;
        remnant.tables = null;
        if (!established.agreement().gracefulFailover()) {
            tables().forgetSent();
        }
        advance(established);
    }

    void compared(Family family, Direction direction, BitSet differing) {
        if (direction == Direction.RECEIVE) {
            tables().in(family).confirmAllBut(differing);
        } else {
            tables().out(family).forget(differing);
        }
    }

    /** Builds a table from messages that the active engine has already acted on. */
    void read(Direction direction, Chunk chunk) {
        if (!hasTables()) {
            return;
        }
        byte[] bytes = chunk.bytes();
        Dialect dialect = chunk.source() == Chunk.Source.STREAM ? dialect() : Dialect.CANONICAL;
        Consumer<Update> table = chunk.source() == Chunk.Source.STALE_SNAPSHOT
                ? tables()::applyAsStale
                : update -> tables().apply(direction, update);
        try {
            for (int at = 0; at < bytes.length; at += Header.length(bytes, at)) {
                if (Header.type(bytes, at) == MessageType.UPDATE) {
                    table.accept(Update.decode(bytes, at, dialect));
                }
            }
        } catch (BgpException e) {
            // The active engine stopped at the same message, and ended the session.
            return;
        }
    }

    /** The changes that carry the next piece of one of its tables. */
    List<Change.TableCopied> copyPiece(String standby, Direction direction, TableCopy copy, int bytes) {
        TableCopy.Piece piece = copy.piece(bytes);
        return Stream.of(
                        new Change.TableCopied(standby, id(), direction, false, piece.current()),
                        new Change.TableCopied(standby, id(), direction, true, piece.stale()))
                .filter(change -> change.updates().length > 0)
                .toList();
    }

    /** The changes that begin a snapshot of it: its state, its offsets and its tail. */
    List<Change> beginCopy(String standby) {
        List<Change> changes = new ArrayList<>();
        changes.add(new Change.CopyBegun(standby, socket, image, inOffset, tail.start()));
        tail.chunksAbove(tail.start()).forEach(chunk -> changes.add(new Change.TailCopied(standby, id(), chunk)));
        return changes;
    }

    /** The rest of that snapshot. */
    Map<Direction, TableCopy> tableCopies() {
        Map<Direction, TableCopy> copies = new EnumMap<>(Direction.class);
        if (hasTables()) {
            for (Direction direction : Direction.values()) {
                copies.put(direction, new TableCopy(tables().of(direction)));
            }
        }
        return copies;
    }

    /** Why the streams cannot go on from here, given the card's record; null if they can. */
    @Nullable
    String disagreement(SocketRecord record, Context context) {
        String self = context.self();
        if (record.aborted() != null) {
            return record.aborted();
        }
        if (!record.holders().contains(self) && !context.config().redundancy().nonStopRouting()) {
            return NOT_MIRRORING;
        }
        if (!record.holders().contains(self)) {
            return "the card does not list " + self + " as its mirror";
        }
        boolean inboundMeets = record.released() <= inOffset && inOffset <= record.received();
        return inboundMeets && tail.spans(record.written()) ? null : "its offsets do not meet the card's";
    }

    void close() {
        if (tables != null) {
            tables.close();
        }
    }
}
