package chassis.engine.control;

import chassis.bgp.session.Ending;
import chassis.bgp.session.SessionState;
import chassis.config.PeerConfig;
import chassis.engine.tcp.StreamState;
import chassis.fabric.Context;
import chassis.net.IpAddress;
import chassis.redundancy.Direction;
import chassis.redundancy.EventKind;
import chassis.redundancy.Signal;
import chassis.redundancy.Socket;
import chassis.redundancy.SocketRecord;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Settles a card's connections with the sessions that this engine holds: each is continued, begun, or lost. */
final class Takeover {
    private final Context context;
    private final Replica replica;
    private final Speaker speaker;
    private final Streams streams;
    private final RouteFeed feed;

    Takeover(Context context, Replica replica, Speaker speaker, Streams streams, RouteFeed feed) {
        this.context = context;
        this.replica = replica;
        this.speaker = speaker;
        this.streams = streams;
        this.feed = feed;
    }

    /** Where the streams of the card's sessions stand. */
    List<StreamState> streamsOn(String card) {
        return speaker.sessionsOn(card).stream()
                .map(LiveSession::connection)
                .map(connection ->
                        new StreamState(connection.socket(), connection.offset(Direction.RECEIVE), connection.tail()))
                .toList();
    }

    void settle(String card, Signal.Grant grant) {
        Map<Long, LiveSession> held = new LinkedHashMap<>();
        speaker.sessionsOn(card)
                .forEach(session -> held.put(session.connection().id(), session));
        List<Peer> peers = speaker.peers().stream()
                .filter(peer -> peer.config().card().equals(card))
                .toList();
        List<SocketRecord> used = grant.connections().stream()
                .filter(record -> !record.untouched())
                .toList();
        Set<IpAddress> connected =
                used.stream().map(record -> record.socket().remote().address()).collect(Collectors.toSet());
        if (grant.fresh()) {
            // A connection on a packet port outlives its card, and so does the agreement that it was opened with.
            peers.stream()
                    .filter(peer -> !connected.contains(peer.config().address()))
                    .forEach(Peer::forwardingLost);
            feed.cardEmpty();
        }
        List<SocketRecord> unknown = new ArrayList<>();
        for (SocketRecord record : used) {
            LiveSession session = held.remove(record.socket().id());
            if (session == null) {
                unknown.add(record);
            } else {
                settle(session, record);
            }
            streams.endStep();
        }
        for (LiveSession session : held.values()) {
            PeerConfig peer = session.connection().peer();
            if (session.connection().established()
                    && !grant.fresh()
                    && !connected.contains(peer.address())
                    && !grant.awaited().contains(peer.name())) {
                session.machine().drop("an earlier engine saw it end");
            } else {
                lose(session, card + " no longer has the connection");
            }
        }
        unknown.forEach(this::close);
        for (Peer peer : peers) {
            if (grant.awaited().contains(peer.config().name())) {
                resumeWaiting(peer);
            }
        }
        // Last, so that each OPEN says what has been lost.
        grant.connections().stream().filter(SocketRecord::untouched).forEach(record -> speaker.open(record.socket()));
        feed.tellCards();
    }

    private void settle(LiveSession session, SocketRecord record) {
        String objection = session.connection().disagreement(record, context);
        if (objection == null) {
            resume(session, record);
        } else {
            lose(session, objection);
            streams.discard(record.socket());
        }
    }

    /** Closes a connection that this engine has no session for. It was the peer's session unless another one is. */
    private void close(SocketRecord record) {
        Socket socket = record.socket();
        streams.discard(socket);
        Peer peer = speaker.peerAt(socket.card(), socket.remote().address());
        if (peer != null && peer.state() != SessionState.ESTABLISHED && replica.connection(socket.id()) == null) {
            boolean mirroring = context.config().redundancy().nonStopRouting();
            speaker.lost(peer, null, mirroring ? "it was not mirrored on " + context.self() : Connection.NOT_MIRRORING);
        }
    }

    private void lose(LiveSession session, String reason) {
        if (session.connection().established()) {
            feed.keepForwarding(() -> session.machine().end(Ending.OWN_FAILURE, reason));
        } else {
            speaker.abandon(session, reason);
        }
    }

    /** An earlier engine was waiting for this peer's table when it was lost itself. */
    private void resumeWaiting(Peer peer) {
        Connection tables = peer.tables();
        if (tables == null || !tables.established()) {
            speaker.await(peer, tables == null ? null : tables.image().agreement());
        } else if (!tables.image().tableReceived()) {
            speaker.await(peer, tables.image().agreement());
        }
    }

    private void resume(LiveSession session, SocketRecord record) {
        Connection connection = session.connection();
        String peer = connection.peer().name();
        session.wasSilent(record.silentMillis());
        session.attach(record.flushed(), record.written());
        context.record(
                EventKind.SESSION_CONTINUED,
                peer,
                peer + " continues on rung 1, non-stop routing, from byte " + connection.offset(Direction.RECEIVE)
                        + " in and byte " + record.written() + " out");
    }
}
