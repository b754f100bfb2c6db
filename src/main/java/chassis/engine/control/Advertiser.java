package chassis.engine.control;

import static java.util.Objects.requireNonNull;

import chassis.bgp.policy.Export;
import chassis.bgp.policy.Relation;
import chassis.bgp.rib.Ribs;
import chassis.bgp.rib.UpdateQueue;
import chassis.bgp.session.ChecksumExchange;
import chassis.bgp.wire.UpdateWriter;
import chassis.config.PeerRouting;
import chassis.engine.control.Streams.Room;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.redundancy.Direction;
import chassis.redundancy.SessionImage;
import chassis.redundancy.SessionImage.Owed;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The routes of one family that a session is owed: when they may start, when there is room, and the End-of-RIB. */
final class Advertiser {
    /** Equal exports are one object, so that a round compares them cheaply. */
    private static final Interner<Export> EXPORTS = Interners.newWeakInterner();

    private final Ribs ribs;
    private final Family family;
    private final Streams streams;
    private final Connection connection;
    private @Nullable UpdateQueue queue;
    private @Nullable Export export;
    private boolean walked;

    /** The last image in which nothing was owed and nothing could begin. */
    private @Nullable SessionImage settledIn;

    Advertiser(Ribs ribs, Family family, Streams streams, Connection connection) {
        this.ribs = ribs;
        this.family = family;
        this.streams = streams;
        this.connection = connection;
    }

    /** Whether it has nothing to do until a route or the session's image changes. It is cheap, since every session is asked. */
    @SuppressWarnings("ReferenceEquality") // An image is replaced, never changed.
    boolean idle() {
        return settledIn == connection.image() && (queue == null || queue.isEmpty());
    }

    /** Its queue, if it has something to send and the room to send it. The tables must be up to date. */
    @Nullable
    UpdateQueue sendable(boolean readOnly) {
        UpdateQueue ready = queue == null ? begin() : queue;
        if (ready == null) {
            return null;
        }
        if (!walked && (!readOnly || holdsNothingOfOurs())) {
            walked = true;
            ready.walk();
            if (owed().contains(Owed.REFRESH)) {
                ready.refresh();
            }
        }
        if (ready.isEmpty()) {
            return null;
        }
        Room room = streams.room(connection, Direction.SEND);
        ready.criticalOnly(room == Room.CRITICAL_UPDATES);
        return (room == Room.EVERYTHING || room == Room.CRITICAL_UPDATES) && ready.ready() ? ready : null;
    }

    /** For a session that has a queue. */
    Export export() {
        return requireNonNull(export);
    }

    /**
     * Looks at the whole table again if the new configuration may want other routes sent. Just the difference goes out.
     *
     * @param clientsChanged whether another peer has become a reflector client, or is one no longer
     */
    void reconfigure(boolean clientsChanged) {
        if (queue == null) {
            return;
        }
        Export next = configuredExport();
        if (walked && (!next.equals(export) || (clientsChanged && next.to().internal()))) {
            queue.walk();
        }
        export = next;
    }

    void refresh() {
        if (queue != null && walked) {
            queue.refresh();
        }
        if (!owed().contains(Owed.REFRESH)) {
            streams.advance(connection, connection.image().owing(family, Owed.REFRESH));
        }
    }

    /** Once the queue has run empty, a table that was owed has been sent. */
    void settle() {
        if (walked && queue != null && queue.isEmpty() && !owed().isEmpty()) {
            if (owed().contains(Owed.END_OF_RIB)) {
                streams.writeUrgent(connection, UpdateWriter.endOfRib(family));
            }
            streams.advance(connection, connection.image().settled(family));
        }
        settledIn = queue == null || (walked && owed().isEmpty()) ? connection.image() : null;
    }

    void close() {
        if (queue != null) {
            queue.close();
            queue = null;
        }
    }

    private Set<Owed> owed() {
        return connection.image().table(family).owed();
    }

    private @Nullable UpdateQueue begin() {
        SessionImage image = connection.image();
        ChecksumExchange exchange = image.table(family).exchange();
        if (connection.established()
                && image.agreement().carries(family)
                && (exchange == null || !exchange.holdsUpdates())) {
            queue = new UpdateQueue(
                    ribs.of(family),
                    connection.tables().in(family),
                    connection.tables().out(family));
            export = configuredExport();
        }
        return queue;
    }

    private Export configuredExport() {
        PeerRouting routing = connection.peer().routing();
        Relation relation = connection.relation();
        IpAddress local = connection.socket().local().address();
        IpAddress nextHop = Objects.requireNonNullElse(routing.ownNextHop(family, local), new IpAddress(family, 0, 0));
        return EXPORTS.intern(new Export(
                connection.peer().exportPolicy(),
                ribs.self(),
                relation,
                nextHop,
                relation.internal() && routing.nextHopSelf(),
                connection.dialect().fourByteAs(),
                connection.image().agreement().maxMessageBytes(),
                nextHop.equals(local) ? connection.socket().linkLocal() : null));
    }

    /** Such a peer gains from any route, and loses nothing by a table that is not yet whole. */
    private boolean holdsNothingOfOurs() {
        return !connection.image().agreement().graceful()
                && connection.tables().out(family).size() == 0;
    }
}
