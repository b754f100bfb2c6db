package chassis.engine.control;

import chassis.bgp.policy.Export;
import chassis.bgp.rib.Rib;
import chassis.bgp.rib.UpdateGroup;
import chassis.bgp.rib.UpdateQueue;
import chassis.bgp.session.Agreement;
import chassis.bgp.session.Ending;
import chassis.bgp.session.SessionState;
import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.Update;
import chassis.config.PeerConfig;
import chassis.fabric.Context;
import chassis.fabric.status.Clearing;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.redundancy.Direction;
import chassis.redundancy.EventKind;
import chassis.redundancy.Order;
import chassis.redundancy.Report;
import chassis.redundancy.SessionImage;
import chassis.redundancy.Socket;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The active engine's BGP process: its peers and their sessions, served in turn. */
final class Speaker implements LiveSession.Owner {
    private static final int READ_BYTES_PER_TURN = 48 * 1024;

    /** A slice costs a round of messages on the fabric, however little it does. These keep it to some tens of milliseconds. */
    private static final int TURNS_PER_SLICE = 3;

    private static final int SLICE_BYTES = 384 * 1024;

    private final Context context;
    private final Replica replica;
    private final Streams streams;
    private final Cards cards;
    private final RouteFeed feed;
    private final ReadOnly readOnly;
    private final Retention retention;
    private final Discipline discipline;
    private final Peers peers;
    private final Map<Long, LiveSession> sessions = new LinkedHashMap<>();
    /** The sessions that may have input, in the order that they are served. */
    private final Set<LiveSession> readers = new LinkedHashSet<>();

    /** The peers that were reflector clients under the last configuration. */
    private Set<String> clients;

    /** Output waits for the paths to be judged, after a takeover or a reload, so that no passing state is sent. */
    private boolean awaitingReview = true;

    /** What this slice has written, to all sessions together. */
    private long sliceBytes;

    Speaker(Context context, Replica replica, Streams streams, Cards cards, RouteFeed feed, ReadOnly readOnly) {
        this.context = context;
        this.replica = replica;
        this.streams = streams;
        this.cards = cards;
        this.feed = feed;
        this.readOnly = readOnly;
        retention = new Retention(context, streams, readOnly);
        discipline = new Discipline(retention);
        peers = new Peers(context, replica, streams);
        clients = clients();
        for (Connection connection : List.copyOf(replica.connections())) {
            if (!connection.whole()) {
                // Half a snapshot is of no use to an active engine.
                feed.keepForwarding(() -> streams.forget(connection));
            } else if (connection.retained()) {
                peers.of(connection.peer()).remnant(connection);
            } else {
                adopt(connection);
            }
        }
    }

    Collection<Peer> peers() {
        return peers.all();
    }

    Peer peer(String name) {
        return peers.named(name);
    }

    /** Takes up the context's new configuration, which the replica already has. Sessions are ended at the next tick. */
    void reconfigure() {
        List<String> before = peers().stream().map(peer -> peer.config().name()).toList();
        peers.reconfigure();
        before.stream()
                .filter(name -> !context.config().peers().containsKey(name))
                .forEach(this::stopWaiting);
        Set<String> earlier = clients;
        clients = clients();
        boolean clientsChanged = !clients.equals(earlier);
        awaitingReview = true;
        sessions.values().forEach(session -> session.advertisers().forEach(each -> each.reconfigure(clientsChanged)));
    }

    /** Logs what is known of the peers, for a standby that may have missed it. */
    void repeatNotes() {
        replica.notes().forEach(noted -> {
            streams.note(noted);
            streams.endStep();
        });
    }

    /** Ends the session that has these tables, and removes its routes. */
    void shed(Connection connection, String reason) {
        discipline.shed(peers.of(connection.peer()), reason);
    }

    /** Stops watching the tables. */
    void close() {
        sessions.values().forEach(session -> session.advertisers().forEach(Advertiser::close));
        replica.ribs().releaseHeld();
    }

    /** A copy, since sessions may end while it is walked. */
    List<LiveSession> sessions() {
        return List.copyOf(sessions.values());
    }

    /** Also a copy. */
    List<LiveSession> sessionsOn(String card) {
        return sessions.values().stream()
                .filter(session -> session.connection().socket().card().equals(card))
                .toList();
    }

    @Nullable
    Peer peerAt(String card, IpAddress address) {
        return peers.at(card, address);
    }

    /** Begins a session on a connection that nothing has been done with. */
    void open(Socket socket) {
        Peer peer = peerAt(socket.card(), socket.remote().address());
        if (peer == null || peer.barred()) {
            streams.discard(socket);
            return;
        }
        LiveSession session =
                adopt(streams.begin(socket, SessionImage.opening(peer.localOpen(), peer.terms(), context.nowMillis())));
        session.attach(0, 0);
        session.machine().start(context.nowMillis());
        streams.endStep();
    }

    /** Drops a handshake that was inherited and cannot be continued. Its socket is left to the caller. */
    void abandon(LiveSession session, String reason) {
        streams.forget(session.connection());
        remove(session, false, reason);
    }

    /**
     * A failure of the chassis has cost the peer its session, which now recovers on the highest rung that is open.
     *
     * @param last that session's agreement, if this engine knows it
     */
    void lost(Peer peer, @Nullable Agreement last, String reason) {
        String name = peer.config().name();
        context.record(
                EventKind.SESSION_LOST, name, Rung.of(peer.config(), last).describe(name, last != null, reason));
        if (last == null) {
            retention.renew(peer);
        }
        await(peer, last);
    }

    /** Waits for the table of a peer whose session the chassis has lost. */
    void await(Peer peer, @Nullable Agreement last) {
        if (peer.barred()) {
            return;
        }
        Rung rung = Rung.of(peer.config(), last);
        feed.await(peer.config().name());
        if (rung != Rung.COLD_RESTART || peer.tables() == null) {
            readOnly.await(peer.config().name());
        }
        if (peer.state() != SessionState.ESTABLISHED) {
            peer.restart(rung == Rung.GRACEFUL_FAILOVER);
        }
    }

    void clear(String name, Clearing how, String message) {
        discipline.clear(peers.named(name), how, message);
    }

    void report(String card, Report report) {
        if (report instanceof Report.Received received) {
            read(received.connection(), session -> session.received(received.bytes()));
        } else if (report instanceof Report.Flushed flushed) {
            LiveSession session = sessions.get(flushed.connection());
            if (session != null) {
                session.flushed(flushed.offset());
            }
        } else if (report instanceof Report.Ended ended) {
            read(ended.connection(), session -> session.connectionEnded(ended));
        } else if (report instanceof Report.Opened opened) {
            open(opened.socket());
        } else if (report instanceof Report.ConnectFailed failed) {
            Peer peer = peerAt(card, failed.address());
            if (peer != null) {
                peer.connectFailed(failed.reason());
            }
        } else if (report instanceof Report.Announced announced) {
            Peer peer = peerAt(card, announced.address());
            Order call = peer == null || peer.leading() != null || peer.barred()
                    ? null
                    : peer.failover().answer(announced.datagram());
            if (call != null) {
                cards.send(card, call);
            }
        }
    }

    void tick(boolean inputWithheld) {
        for (LiveSession session : sessions()) {
            if (!cards.held(session.connection().socket().card())) {
                session.wasSilent(Long.MAX_VALUE);
            }
            session.tick(inputWithheld);
            streams.endStep();
        }
        for (Peer peer : peers()) {
            if (!inputWithheld) {
                discipline.enforce(peer);
            }
            if (peer.barred() && !peer.removed()) {
                stopWaiting(peer.config().name());
            }
            retention.tick(peer);
            streams.endStep();
            String card = peer.config().card();
            Order call = cards.held(card) ? peer.call() : null;
            if (call != null) {
                cards.send(card, call);
            }
        }
        peers.forgetRemoved();
        readOnly.tick();
    }

    /** Reads input and packs output by turns, for one slice. Returns whether it did either. */
    boolean work() {
        sliceBytes = 0;
        boolean busy = takeTurn();
        boolean more = busy;
        for (int turn = 1; more && turn < TURNS_PER_SLICE && sliceBytes < SLICE_BYTES; turn++) {
            more = takeTurn();
        }
        return busy;
    }

    private boolean takeTurn() {
        boolean read = streams.open() && readInput();
        awaitingReview = awaitingReview && replica.ribs().reviewing();
        boolean written = false;
        // One family at a time, since each may take all the room that a session has.
        for (Rib rib : replica.ribs().all()) {
            written |= !awaitingReview && streams.open() && writeUpdates(rib);
        }
        return written || read;
    }

    @Override
    public void admit(LiveSession session, Open open) throws BgpException {
        peer(session).resolveCollision(session, open);
    }

    @Override
    public void establish(LiveSession session, SessionImage image) {
        retention.establish(peer(session), session.connection(), image);
    }

    @Override
    public void ended(LiveSession session, boolean wasEstablished, String reason) {
        remove(session, wasEstablished, reason);
        if (!wasEstablished) {
            streams.close(session.connection());
            return;
        }
        Ending ending = session.ending();
        retention.sessionEnded(peer(session), session.connection(), ending);
        if (ending == Ending.OWN_FAILURE) {
            lost(peer(session), session.machine().agreement(), reason);
        }
    }

    @Override
    public void learn(LiveSession session, Update update) {
        Connection connection = session.connection();
        readOnly.change(connection.peer().name(), () -> connection.tables().apply(Direction.RECEIVE, update));
        if (connection.tables().exceeds(connection.peer().routing().maxPrefixes()) != null) {
            discipline.checkLimit(peer(session), session);
        }
    }

    @Override
    public void tableReceived(LiveSession session, Family family) {
        retention.tableReceived(peer(session), session.connection(), family);
        if (session.connection().image().tableReceived()) {
            feed.tableReceived(session.connection().peer().name());
        }
    }

    /** No table will come under this name. */
    private void stopWaiting(String peer) {
        readOnly.finished(peer);
        feed.tableReceived(peer);
    }

    private Set<String> clients() {
        return context.config().peers().values().stream()
                .filter(peer -> peer.routing().client())
                .map(PeerConfig::name)
                .collect(Collectors.toSet());
    }

    private void remove(LiveSession session, boolean wasEstablished, String reason) {
        sessions.remove(session.connection().id());
        readers.remove(session);
        peer(session).ended(session, wasEstablished, reason);
    }

    private boolean readInput() {
        int bytes = 0;
        for (LiveSession session : List.copyOf(readers)) {
            if (bytes >= READ_BYTES_PER_TURN) {
                break;
            }
            if (readers.remove(session)) {
                bytes += session.read();
                streams.endStep();
                if (session.hasInput()) {
                    readers.add(session);
                }
            }
        }
        return bytes > 0;
    }

    private boolean writeUpdates(Rib rib) {
        record Group(String card, Export export) {
            @Override
            public boolean equals(@Nullable Object other) {
                return other instanceof Group that && export.equals(that.export) && card.equals(that.card);
            }

            @Override
            public int hashCode() {
                return System.identityHashCode(export);
            }
        }
        Map<Group, Map<LiveSession, UpdateQueue>> groups = new LinkedHashMap<>();
        List<Advertiser> busy = new ArrayList<>();
        for (LiveSession session : sessions.values()) {
            Advertiser advertiser = session.advertiser(rib.family());
            if (!session.attached() || advertiser.idle()) {
                continue;
            }
            busy.add(advertiser);
            UpdateQueue queue = advertiser.sendable(readOnly.on());
            // The export policy of a session that awaits its reset is meant for the next one, perhaps with another AS.
            if (queue != null && !peer(session).outdates(session)) {
                Group group = new Group(session.connection().socket().card(), advertiser.export());
                groups.computeIfAbsent(group, key -> new LinkedHashMap<>()).put(session, queue);
            }
        }
        groups.forEach((group, members) ->
                UpdateGroup.pack(rib, group.export, members, streams.chunkBytes(), new Sender(members.keySet())));
        for (Advertiser advertiser : busy) {
            advertiser.settle();
            streams.endStep();
        }
        return !groups.isEmpty();
    }

    private void read(long connection, Consumer<LiveSession> news) {
        LiveSession session = sessions.get(connection);
        if (session != null) {
            news.accept(session);
            readers.add(session);
        }
    }

    private LiveSession adopt(Connection connection) {
        LiveSession session = new LiveSession(context, replica.ribs(), streams, connection, this);
        sessions.put(connection.id(), session);
        peers.of(connection.peer()).add(session);
        return session;
    }

    private Peer peer(LiveSession session) {
        return peers.of(session.connection().peer());
    }

    private final class Sender implements UpdateGroup.Sink<LiveSession> {
        private final Set<LiveSession> group;

        Sender(Set<LiveSession> group) {
            this.group = group;
        }

        @Override
        public void send(List<LiveSession> members, byte[] updates) {
            streams.write(members.stream().map(LiveSession::connection).toList(), updates);
            sliceBytes += (long) members.size() * updates.length;
            int count = Header.count(updates);
            members.forEach(member -> member.sent(count));
            streams.endStep();
        }

        @Override
        public void tooLong(Prefix prefix, PathAttributes attributes) {
            group.forEach(member -> member.complain(prefix + " is withheld, because its " + attributes.size()
                    + " bytes of attributes outgrow a message"));
        }
    }
}
