package chassis.engine.control;

import chassis.bgp.policy.Identity;
import chassis.bgp.rib.Ribs;
import chassis.bgp.session.SessionState;
import chassis.config.ChassisConfig;
import chassis.config.PeerConfig;
import chassis.config.PeerIndex;
import chassis.config.RedundancyConfig;
import chassis.fib.LocalRoute;
import chassis.redundancy.Change;
import chassis.redundancy.PeerRecord;
import chassis.redundancy.Position;
import chassis.redundancy.SessionImage;
import chassis.redundancy.Socket;
import chassis.redundancy.SyncLog;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An engine's routing state as of the head of its log, once the backlog has been read. */
public final class Replica {
    private final Ribs ribs;
    private final SyncLog log;
    private final Backlog backlog;
    private final Map<Long, Connection> connections = new LinkedHashMap<>();
    private final ListMultimap<PeerIndex.Place, Connection> byPeer = ArrayListMultimap.create();
    private final SortedMap<String, PeerRecord> records = new TreeMap<>();
    private ChassisConfig config;
    private List<LocalRoute> localRoutes = List.of();
    private PeerIndex peers;
    private boolean synced;
    private long tableChanges;

    Replica(ChassisConfig config, BufferHost buffers, Position start) {
        this.config = config;
        RedundancyConfig redundancy = config.redundancy();
        peers = new PeerIndex(config);
        ribs = new Ribs(identity(config), redundancy.lifeSupport().criticalPrefixes());
        OwnRoutes.install(ribs, config.bgp(), localRoutes);
        log = new SyncLog(start, redundancy.syncLogBytes());
        backlog = new Backlog(buffers, redundancy.buffer().watermarks().capacity());
    }

    /**
     * Takes the two inputs that each engine gets for itself, and not from the log. A connection whose peer is gone stays
     * until the active engine ends it.
     */
    @SuppressWarnings("ReferenceEquality") // Both are replaced, never changed.
    void align(ChassisConfig next, List<LocalRoute> routes) {
        if (next == config && routes == localRoutes) {
            return;
        }
        if (next != config) {
            peers = new PeerIndex(next);
            ribs.identify(identity(next));
            config.peers().values().forEach(this::keepRecordIfRenamed);
            records.keySet().retainAll(next.peers().keySet());
            for (Connection connection : connections.values()) {
                PeerConfig peer =
                        peers.find(connection.peer().card(), connection.peer().address());
                if (peer != null) {
                    connection.reconfigure(peer);
                }
            }
        }
        config = next;
        localRoutes = routes;
        OwnRoutes.install(ribs, next.bgp(), routes);
    }

    @Nullable
    PeerRecord record(String peer) {
        return records.get(peer);
    }

    void note(Change.PeerNoted noted) {
        records.put(noted.peer(), noted.record());
    }

    /** The changes that bring another replica's records of the peers up to date. */
    List<Change.PeerNoted> notes() {
        return records.entrySet().stream()
                .map(entry -> new Change.PeerNoted(entry.getKey(), entry.getValue()))
                .toList();
    }

    PeerIndex peers() {
        return peers;
    }

    Ribs ribs() {
        return ribs;
    }

    SyncLog log() {
        return log;
    }

    Backlog backlog() {
        return backlog;
    }

    /** Whether it has had a whole snapshot, or is the active engine's own. */
    boolean synced() {
        return synced;
    }

    void markSynced() {
        synced = true;
    }

    Collection<Connection> connections() {
        return connections.values();
    }

    @Nullable
    Connection connection(long id) {
        return connections.get(id);
    }

    /** Adds a connection, in place of any with its id. Null if this engine's configuration has no such peer. */
    @Nullable
    Connection open(Socket socket, SessionImage image, long inOffset, long outOffset) {
        close(socket.id());
        PeerConfig peer = peers.find(socket.card(), socket.remote().address());
        if (peer == null) {
            return null;
        }
        if (image.state() == SessionState.ESTABLISHED || image.state() == SessionState.IDLE) {
            closeOthers(peer, socket.id());
        }
        Connection connection = new Connection(ribs, socket, peer, image, inOffset, outOffset);
        connections.put(socket.id(), connection);
        byPeer.put(PeerIndex.Place.of(peer), connection);
        return connection;
    }

    void advance(Connection connection, SessionImage image) {
        if (image.state() == SessionState.ESTABLISHED && !connection.established()) {
            closeOthers(connection.peer(), connection.id());
        }
        connection.advance(image);
    }

    /** How many changes to whole tables it has had. */
    long tableChanges() {
        return tableChanges;
    }

    /** Applies the change, or forgets the connection and returns false if it lacks the tables to inherit. */
    boolean apply(Connection connection, Change.TableChange change) {
        tableChanges++;
        backlog.catchUp(connection);
        if (change instanceof Change.Retained retained) {
            connection.retain(retained.image());
        } else if (change instanceof Change.Swept swept) {
            connection.tables().in(swept.family()).sweep();
        } else if (change instanceof Change.Compared compared) {
            connection.compared(compared.family(), compared.direction(), BitSet.valueOf(compared.buckets()));
        } else if (change instanceof Change.Inherited inherited) {
            Connection remnant = connections.get(inherited.from());
            if (remnant == null || !remnant.whole() || !remnant.retained()) {
                close(connection.id());
                return false;
            }
            backlog.catchUp(remnant);
            connection.inherit(remnant, inherited.image());
            close(remnant.id());
            closeOthers(connection.peer(), connection.id());
        }
        return true;
    }

    /** Forgets a connection and its routes. */
    void close(long id) {
        Connection connection = connections.remove(id);
        if (connection != null) {
            byPeer.remove(PeerIndex.Place.of(connection.peer()), connection);
            backlog.close(id);
            connection.close();
        }
    }

    private void keepRecordIfRenamed(PeerConfig old) {
        PeerConfig renamed = peers.find(old.card(), old.address());
        PeerRecord record = records.get(old.name());
        if (renamed != null && record != null) {
            records.putIfAbsent(renamed.name(), record);
        }
    }

    private static Identity identity(ChassisConfig config) {
        return new Identity(config.asn(), config.routerId(), config.bgp().clusterId());
    }

    /** A peer has one set of tables. A standby may still hold an older one that its new active never knew. */
    private void closeOthers(PeerConfig peer, long kept) {
        byPeer.get(PeerIndex.Place.of(peer)).stream()
                .filter(other -> other.hasTables() && other.id() != kept)
                .map(Connection::id)
                .toList()
                .forEach(this::close);
    }
}
