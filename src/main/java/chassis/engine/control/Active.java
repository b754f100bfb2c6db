package chassis.engine.control;

import chassis.engine.tcp.ActiveTcp;
import chassis.engine.tcp.StateReplication;
import chassis.fabric.Context;
import chassis.fabric.status.TcpStatus;
import chassis.fabric.status.UnavailableException;
import chassis.redundancy.EventKind;
import chassis.redundancy.Interval;
import chassis.redundancy.Report;
import chassis.redundancy.Roster;
import chassis.redundancy.Signal;
import chassis.redundancy.Signal.Ack;
import chassis.redundancy.Signal.CardHello;
import chassis.redundancy.Signal.Claim;
import chassis.redundancy.Signal.Follow;
import chassis.redundancy.Signal.Grant;
import chassis.redundancy.Signal.Reports;
import chassis.redundancy.Term;
import org.jspecify.annotations.Nullable;

/** One term as the active engine, from the takeover to the handover. */
final class Active implements Role {
    /** How long routes wait for the other cards at a takeover, and for the successor at a handover. */
    private static final long PATIENCE_MILLIS = 1000;

    private static final long PAUSE_MILLIS = 500;

    /**
     * How long a handover waits for a lull in the peers' segments. Then they are no longer logged, so that the successor
     * can reach the log's end, and the peers send them again.
     */
    private static final long LULL_MILLIS = 100;

    private enum Stage {
        /** Tails and keepalives go out, but routes wait until the tables have caught up with the streams. */
        TAKING_OVER,
        RUNNING,
        /** Routes wait until the successor has the whole log. */
        HANDING_OVER
    }

    private final Context context;
    private final Term term;
    private final Replica replica;
    private final Cards cards;
    private final ActiveTcp tcp;
    private final Followers followers;
    private final RouteFeed feed;
    private final ReadOnly readOnly;
    private final Speaker speaker;
    private final Takeover takeover;
    private final ActiveStatus status;
    private final Interval timers;
    private Stage stage = Stage.TAKING_OVER;
    private long stageSinceMillis;
    private long tickedAtMillis;
    private @Nullable String successor;

    Active(Context context, Roster roster, Replica replica, StateReplication blocks, Claim won) {
        this.context = context;
        this.replica = replica;
        replica.ribs().finishClosing();
        term = won.term();
        cards = new Cards(context, won, roster, blocks);
        tcp = cards.tcp();
        followers = new Followers(context, term, roster, replica, blocks, cards);
        Streams streams = new Streams(context.config().redundancy(), replica, followers);
        feed = new RouteFeed(context, term, replica.ribs(), cards, followers.writer()::holdSignal);
        readOnly = new ReadOnly(context, replica.ribs(), cards::awaited);
        speaker = new Speaker(context, replica, streams, cards, feed, readOnly);
        takeover = new Takeover(context, replica, speaker, streams, feed);
        status = new ActiveStatus(context, roster, replica, followers, cards, speaker);
        timers = context.every(Context.HEARTBEAT_MILLIS);
        stageSinceMillis = context.awakeMillis();
        tickedAtMillis = context.nowMillis();
        replica.markSynced();
    }

    Term term() {
        return term;
    }

    ActiveStatus status() {
        return status;
    }

    int cardsHeld() {
        return cards.heldCount();
    }

    @Override
    public Replica replica() {
        return replica;
    }

    @Override
    public void receive(String from, Signal signal) {
        if (signal instanceof Reports frame) {
            cards.receive(from, frame).forEach(report -> report(from, report));
        } else if (signal instanceof Ack ack) {
            followers.acknowledge(from, ack);
        } else if (signal instanceof Follow follow) {
            followers.follow(from, follow);
        } else if (signal instanceof Grant grant && cards.granted(from, grant)) {
            takeover.settle(from, tcp.settle(from, grant, takeover.streamsOn(from)));
        } else if (signal instanceof Signal.Ended) {
            followers.tick();
        } else if (signal instanceof Signal.FeedAck ack) {
            feed.acknowledged(from, ack);
        } else if (signal instanceof CardHello hello && cards.dropped(from, hello)) {
            speaker.sessionsOn(from).forEach(LiveSession::detach);
        }
    }

    @Override
    public void tick() {
        followers.tick();
        tcp.tick(id -> replica.connection(id) != null);
        if (timers.due()) {
            long gapMillis = context.nowMillis() - tickedAtMillis;
            boolean paused = gapMillis > PAUSE_MILLIS;
            tickedAtMillis = context.nowMillis();
            if (paused) {
                speaker.sessions().forEach(session -> session.wasSilent(gapMillis));
            }
            speaker.tick(paused || stage != Stage.RUNNING);
        }
        if (successor != null && !followers.ready(successor)) {
            callOff("is no longer in step");
        } else if (successor != null && outOfPatience()) {
            callOff("is late");
            tcp.restart();
        }
        recoverTcp();
    }

    @Override
    public boolean work() {
        // After a pause, input must not be read before the timers have seen the pause.
        if (context.nowMillis() - tickedAtMillis > PAUSE_MILLIS) {
            tick();
        }
        tcp.report(speaker::report);
        boolean more = false;
        if (stage == Stage.TAKING_OVER) {
            more = replica.backlog().work();
            if (replica.backlog().isEmpty() && (cards.allReachableHeld() || outOfPatience())) {
                replica.backlog().closeAll();
                enter(Stage.RUNNING);
            }
        }
        if (stage == Stage.RUNNING) {
            more = speaker.work();
            more |= feed.work(readOnly.on());
            for (Follower follower : followers.all()) {
                more |= follower.copy();
            }
        }
        if (stage != Stage.HANDING_OVER || context.awakeMillis() - stageSinceMillis < LULL_MILLIS) {
            tcp.replicate(followers.writer(), followers::windowOpen);
        }
        more |= tcp.flush(followers.flush());
        cards.flush();
        return more;
    }

    @Override
    public void tcpRestarted() {
        tcp.crashed();
        recoverTcp();
    }

    TcpStatus tcpStatus() {
        return tcp.status();
    }

    Speaker speaker() {
        return speaker;
    }

    /** Begins a planned switchover, and returns the successor. */
    String handOver(@Nullable String wanted) {
        if (stage != Stage.RUNNING) {
            throw new UnavailableException("a switchover is under way");
        }
        String chosen = status.successor(wanted);
        handOver(chosen, "on request");
        return chosen;
    }

    /** The engine to yield to, once it has the whole log. */
    @Nullable
    String readySuccessor() {
        return successor != null && followers.level() && status.objection(successor) == null ? successor : null;
    }

    /** Ends the term, and leaves the replica as a standby's would be at the head of the log. */
    void close() {
        followers.writer().seal();
        feed.close();
        speaker.close();
    }

    private void handOver(String chosen, String reason) {
        context.record(EventKind.SWITCHOVER, chosen, context.self() + " hands over to " + chosen + " " + reason);
        successor = chosen;
        enter(Stage.HANDING_OVER);
    }

    private void callOff(String reason) {
        context.record(
                EventKind.SWITCHOVER, context.self(), "the switchover is called off: " + successor + " " + reason);
        successor = null;
        enter(Stage.RUNNING);
    }

    /** Connections that died with the TCP process live on in a standby that mirrors every session. Else they are lost. */
    private void recoverTcp() {
        if (!tcp.down() || stage == Stage.HANDING_OVER) {
            return;
        }
        boolean mirrored = followers.all().stream().anyMatch(follower -> status.objection(follower.name()) == null);
        // Such a standby may just be waiting for a card to confirm its record.
        boolean nearlyMirrored = context.config().redundancy().nonStopRouting()
                && followers.all().stream().anyMatch(Follower::ready);
        if (mirrored && stage == Stage.RUNNING) {
            handOver(status.successor(null), "because its TCP process has crashed");
        } else if (!nearlyMirrored || tcp.downMillis() > PAUSE_MILLIS) {
            tcp.restart();
        }
    }

    private void report(String card, Report report) {
        if (report instanceof Report.TableLost) {
            feed.cardEmpty();
        } else if (report instanceof Report.Punted punted) {
            tcp.punted(punted);
        } else {
            speaker.report(card, report);
        }
    }

    private boolean outOfPatience() {
        return context.awakeMillis() - stageSinceMillis > PATIENCE_MILLIS;
    }

    private void enter(Stage next) {
        stage = next;
        stageSinceMillis = context.awakeMillis();
    }
}
