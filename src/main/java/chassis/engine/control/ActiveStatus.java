package chassis.engine.control;

import chassis.config.PeerConfig;
import chassis.fabric.Context;
import chassis.fabric.status.EngineState;
import chassis.fabric.status.PeerDetails;
import chassis.fabric.status.Protection;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.SessionStatus;
import chassis.fabric.status.UnavailableException;
import chassis.redundancy.Ring;
import chassis.redundancy.Roster;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the active engine can tell about the sessions and the standbys, and whether it could hand over. */
final class ActiveStatus {
    private final Context context;
    private final Roster roster;
    private final Replica replica;
    private final Followers followers;
    private final Cards cards;
    private final Speaker speaker;

    ActiveStatus(Context context, Roster roster, Replica replica, Followers followers, Cards cards, Speaker speaker) {
        this.context = context;
        this.roster = roster;
        this.replica = replica;
        this.followers = followers;
        this.cards = cards;
        this.speaker = speaker;
    }

    /** The standby that was asked for, or else the next in command or the next along the ring, if it can take over. */
    String successor(@Nullable String wanted) {
        Set<String> engines = context.config().engines().keySet();
        if (wanted != null && (!engines.contains(wanted) || wanted.equals(context.self()))) {
            throw new UnavailableException(
                    "the engine to switch to must be one of " + engines + " and not the active one");
        }
        String preferred = context.config().redundancy().nextInCommand();
        List<String> candidates = engines.stream()
                .filter(name -> wanted == null ? !name.equals(context.self()) : name.equals(wanted))
                .sorted(Comparator.<String, Boolean>comparing(name -> !name.equals(preferred))
                        .thenComparing(Ring.downstreamOf(context.self())))
                .toList();
        StringJoiner objections = new StringJoiner("; ").setEmptyValue("the chassis has no other engine");
        for (String candidate : candidates) {
            String objection = objection(candidate);
            if (objection == null) {
                return candidate;
            }
            objections.add(objection);
        }
        throw new UnavailableException(objections.toString());
    }

    /** Why this standby could not take over every established session now; null if it could. */
    @Nullable
    String objection(String standby) {
        if (!context.config().redundancy().nonStopRouting()) {
            return Connection.NOT_MIRRORING;
        }
        Follower follower = followers.get(standby);
        if (!roster.alive(standby)) {
            return standby + " is down";
        }
        if (follower == null || !follower.ready()) {
            return standby + " is syncing";
        }
        for (Connection connection : replica.connections()) {
            if (connection.established() && !follower.mirrors().recorded(connection)) {
                return standby + " does not mirror " + connection.peer().name();
            }
        }
        if (cards.heldCount() == 0) {
            return "no line card is reachable";
        }
        return cards.recordsSettled() ? null : "the cards have yet to confirm who mirrors their sessions";
    }

    /** Corrects the roster's picture with what the active engine alone knows. */
    RedundancyStatus refine(RedundancyStatus seen) {
        Map<String, RedundancyStatus.Engine> engines = new TreeMap<>(seen.engines());
        roster.engines().keySet().forEach(name -> engines.put(name, standby(name)));
        String reason = null;
        try {
            successor(null);
        } catch (UnavailableException e) {
            reason = e.getMessage();
        }
        return new RedundancyStatus(
                seen.active(), seen.epoch(), reason == null, reason, engines, seen.cards(), seen.members());
    }

    Map<String, SessionStatus> sessions() {
        Map<String, SessionStatus> sessions = new TreeMap<>();
        speaker.peers().stream()
                .filter(peer -> !peer.removed())
                .forEach(peer -> sessions.put(peer.config().name(), session(peer)));
        return sessions;
    }

    PeerDetails details(String name) {
        Peer peer = speaker.peer(name);
        return PeerReport.of(context, peer, session(peer));
    }

    private RedundancyStatus.Engine standby(String name) {
        Follower follower = followers.get(name);
        if (follower == null) {
            boolean cold = !context.config().logsToStandbys();
            return new RedundancyStatus.Engine(cold ? EngineState.STANDBY : EngineState.SYNCING, 0, 0, null);
        }
        return new RedundancyStatus.Engine(
                follower.ready() ? EngineState.STANDBY : EngineState.SYNCING,
                follower.acknowledged(),
                follower.mirrors().recordedCount(),
                followers.upstreamOf(name));
    }

    private SessionStatus session(Peer peer) {
        PeerConfig config = peer.config();
        LiveSession session = peer.leading();
        Connection connection = session == null ? null : session.connection();
        Connection up = connection != null && connection.established() ? connection : null;
        Connection tables = peer.tables();
        return new SessionStatus(
                config.address(),
                config.asn(),
                config.card(),
                peer.state(),
                connection == null ? Protection.UNREPLICATED : protection(connection),
                tables == null ? 0 : tables.tables().received(),
                tables == null ? 0 : tables.tables().accepted(),
                tables == null ? 0 : tables.tables().stale(),
                up == null ? 0 : up.tables().advertised(),
                up == null ? 0 : context.nowMillis() - up.image().sinceMillis(),
                connection == null ? 0 : bufferedBytes(connection),
                peer.lastError(),
                session == null ? 0 : session.updatesReceived(),
                session == null ? 0 : session.updatesSent(),
                peer.resets());
    }

    private Protection protection(Connection connection) {
        if (!context.config().redundancy().nonStopRouting()) {
            return Protection.UNREPLICATED;
        }
        List<Mirror> mirrors = mirrors(connection);
        if (context.config().redundancy().lifeSupport().enabled()
                && mirrors.stream().anyMatch(Mirror::high)) {
            return Protection.LIFE_SUPPORT;
        }
        if (mirrors.stream().anyMatch(Mirror::recorded)) {
            return Protection.MIRRORED;
        }
        boolean coming = followers.all().stream()
                .anyMatch(follower ->
                        roster.alive(follower.name()) && !follower.mirrors().backingOff(connection));
        return coming ? Protection.SYNCING : Protection.UNREPLICATED;
    }

    private long bufferedBytes(Connection connection) {
        return mirrors(connection).stream()
                .mapToLong(Mirror::reportedBytes)
                .max()
                .orElse(0);
    }

    private List<Mirror> mirrors(Connection connection) {
        List<Mirror> mirrors = new ArrayList<>();
        for (Follower follower : followers.all()) {
            Mirror mirror = follower.mirrors().get(connection);
            if (mirror != null) {
                mirrors.add(mirror);
            }
        }
        return mirrors;
    }
}
