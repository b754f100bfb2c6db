package chassis.lab.peer;

import static java.util.Objects.requireNonNull;

import chassis.bgp.session.Agreement;
import chassis.bgp.session.Dialer;
import chassis.bgp.session.Session;
import chassis.bgp.session.SessionState;
import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.ChecksumMessage;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.Update;
import chassis.lab.model.Arrival;
import chassis.lab.model.Changes;
import chassis.lab.model.PrefixKey;
import chassis.net.ByteWriter;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An emulated router with one neighbour, the chassis. It has one connection at a time. */
final class PeerRouter {
    private static final long RETRY_MILLIS = 500;

    /** While the socket has yet to take this much, the table and the churn wait. */
    private static final int MAX_UNSENT_BYTES = 64 << 10;

    /** What the router needs done. */
    interface Effects {
        void connect(Endpoint to);

        /** Must be answered by {@link #written}. */
        void write(byte[] bytes);

        void disconnect();

        void report(Referee.Command report);
    }

    private final PeerSettings settings;
    private final Feed feed;
    private final PathGenerator paths;
    private final Effects effects;
    private final Churn churn;
    private final Dialer dialer;
    private final Rendezvous rendezvous;
    private final KeptRoutes kept = new KeptRoutes(this::swept);
    private final List<Arrival> arrivals = new ArrayList<>();
    private @Nullable Session session;
    private @Nullable Conversation conversation;
    private @Nullable Replay replay;

    /** Until the next session is established. */
    private PeerOrder.@Nullable Restart restart;

    private long downUntilMillis;
    private byte[] partial = {};
    private int messageBytes;
    private int unsentBytes;
    private boolean reading = true;
    private long nowMillis;

    PeerRouter(PeerSettings settings, Feed feed, PathGenerator paths, Effects effects) {
        this.settings = settings;
        this.feed = feed;
        this.paths = paths;
        this.effects = effects;
        churn = new Churn(feed, paths);
        dialer = new Dialer(settings.passive(), RETRY_MILLIS, new Random(settings.asn()), 0);
        rendezvous = new Rendezvous(settings);
    }

    boolean reading() {
        return reading;
    }

    /**
     * Whether a new connection is taken. The one that it replaces is ended here.
     *
     * @param caller null if this router has opened it
     */
    boolean admits(@Nullable Endpoint caller, long nowMillis) {
        this.nowMillis = nowMillis;
        if (nowMillis < downUntilMillis || (caller != null && !rendezvous.accepts(caller, nowMillis))) {
            return false;
        }
        if (caller != null && session != null && conversation != null) {
            Agreement agreement = session.agreement();
            if (agreement.gracefulFailover() ? rendezvous.fromAnEngine(caller) : agreement.gracefulRestart()) {
                session.drop("the chassis has called again");
            }
        }
        if (session == null && caller != null && rendezvous.fromAnEngine(caller)) {
            note("takes a call from the listed port " + caller.port());
        }
        return session == null;
    }

    void announced(IpAddress sender, byte[] datagram, long nowMillis) {
        Endpoint engine = rendezvous.announced(sender, datagram);
        if (engine != null && session == null && nowMillis >= downUntilMillis) {
            note("calls back after a UDP announcement");
            effects.connect(engine);
        }
    }

    void connected(long nowMillis) {
        this.nowMillis = nowMillis;
        partial = new byte[0];
        unsentBytes = 0;
        Open open = new Open(
                settings.asn(),
                (int) settings.holdTime().toSeconds(),
                settings.local().address(),
                Set.of(Family.IPV4),
                true,
                true,
                settings.grace().restartCapability(restart != null),
                settings.grace().failoverCapability(settings.local().port()));
        session = new Session(open, settings.chassisAsn(), new SessionListener());
        session.start(nowMillis);
    }

    void disconnected(long nowMillis) {
        this.nowMillis = nowMillis;
        if (session != null) {
            session.drop("the connection was closed");
        }
    }

    void received(byte[] bytes, long nowMillis) {
        this.nowMillis = nowMillis;
        partial = new ByteWriter(partial.length + bytes.length)
                .bytes(partial)
                .bytes(bytes)
                .toArray();
        boolean wasEstablished = conversation != null;
        try {
            for (int whole = Header.wholeMessages(partial);
                    whole > 0 && session != null;
                    whole = Header.wholeMessages(partial)) {
                for (int at = 0; at < whole && session != null; at += messageBytes) {
                    messageBytes = Header.length(partial, at);
                    session.receive(Arrays.copyOfRange(partial, at, at + messageBytes), nowMillis);
                }
                partial = Arrays.copyOfRange(partial, whole, partial.length);
            }
        } catch (BgpException e) {
            if (session != null) {
                session.fail(e);
            }
        }
        if (wasEstablished && session == null) {
            // An engine that has had the last word is alive, and no other will call.
            rendezvous.stopWaiting();
        }
        reportArrivals();
        sendTable();
    }

    void written(int bytes, long nowMillis) {
        this.nowMillis = nowMillis;
        unsentBytes -= bytes;
        sendTable();
        sendReplay();
    }

    /** The hold timer waits while the socket is not being read. */
    void tick(boolean listening, long nowMillis) {
        this.nowMillis = nowMillis;
        kept.tick(nowMillis);
        if (session == null) {
            if (nowMillis >= downUntilMillis && !rendezvous.waiting(nowMillis) && dialer.due(nowMillis)) {
                effects.connect(settings.card());
            }
            return;
        }
        if (!listening) {
            session.inputWithheld(nowMillis);
        }
        session.tick(nowMillis);
        if (conversation != null && conversation.tableSent() && unsentBytes < MAX_UNSENT_BYTES) {
            send(churn.advance(nowMillis));
        }
        sendReplay();
    }

    void obey(PeerOrder order, long nowMillis) {
        this.nowMillis = nowMillis;
        if (order instanceof PeerOrder.SetChurn rate) {
            churn.setRate(rate.routesPerSecond(), nowMillis);
        } else if (order instanceof PeerOrder.SetReading choice) {
            reading = choice.reading();
        } else if (order instanceof PeerOrder.Announce announce) {
            change(announce.prefixes(), paths.next());
        } else if (order instanceof PeerOrder.Withdraw withdraw) {
            change(withdraw.prefixes(), null);
        } else if (order instanceof PeerOrder.Restart how) {
            restart(how);
        } else if (order instanceof PeerOrder.StartReplay start) {
            replay = start.replay();
            replay.start(nowMillis);
        }
    }

    private void restart(PeerOrder.Restart how) {
        if (session != null) {
            session.drop("the peer has restarted");
        }
        restart = how;
        rendezvous.stopWaiting();
        dialer.hurry(nowMillis);
        downUntilMillis =
                how.down() == null ? Long.MAX_VALUE : nowMillis + how.down().toMillis();
        int count = how.down() == null ? feed.size() : how.forget();
        Changes forgotten = new Changes(false);
        for (int place = 0; place < feed.size() && forgotten.size() < count; place++) {
            feed.change(place, null, forgotten);
        }
        send(forgotten);
        if (how.down() == null) {
            effects.report(new Referee.Gone(settings.name()));
        }
    }

    private void change(List<Prefix> prefixes, @Nullable PathAttributes attributes) {
        Changes changes = new Changes(true);
        prefixes.forEach(prefix -> feed.change(feed.placeOf(PrefixKey.of(prefix)), attributes, changes));
        send(changes);
    }

    private void sendTable() {
        if (conversation != null) {
            conversation.sendTable();
        }
    }

    /** A replay that a full socket or a lost session has held up catches up afterwards. */
    private void sendReplay() {
        while (replay != null
                && replay.due(nowMillis)
                && conversation != null
                && conversation.tableSent()
                && unsentBytes < MAX_UNSENT_BYTES) {
            send(replay.advance(feed, nowMillis));
            if (replay.done()) {
                note(replay.progress());
            }
        }
    }

    /** With no session the changes are just reported, and travel with the next table. */
    private void send(Changes changes) {
        if (changes.size() > 0) {
            effects.report(new Referee.Sent(settings.name(), changes, nowMillis));
            if (conversation != null) {
                conversation.change(changes);
            }
        }
    }

    private void reportArrivals() {
        if (!arrivals.isEmpty()) {
            effects.report(new Referee.Received(settings.name(), List.copyOf(arrivals), nowMillis));
            arrivals.clear();
        }
    }

    private void swept(LongList prefixes, String reason) {
        reportArrivals();
        effects.report(new Referee.Swept(settings.name(), prefixes));
        note("removes " + prefixes.size() + " stale routes: " + reason);
    }

    private void note(String text) {
        effects.report(new Referee.Note(settings.name(), text));
    }

    private final class SessionListener implements Session.Listener, Conversation.Line {
        @Override
        public void send(byte[] message) {
            unsentBytes += message.length;
            effects.write(message);
        }

        @Override
        public void stateChanged(SessionState from, SessionState to, String reason) {
            Session current = requireNonNull(session);
            if (to == SessionState.ESTABLISHED) {
                Agreement agreement = current.agreement();
                effects.report(new Referee.Established(settings.name(), agreement.graceful()));
                rendezvous.established(agreement);
                kept.established(agreement);
                conversation = new Conversation(agreement, feed, kept, restart == null || restart.endOfRib(), this);
                restart = null;
            } else if (to == SessionState.IDLE) {
                reportArrivals();
                if (from == SessionState.ESTABLISHED) {
                    int seconds = kept.sessionEnded(current.agreement(), current.ending(), nowMillis);
                    rendezvous.sessionEnded(current.ending(), nowMillis);
                    effects.report(new Referee.Reset(settings.name(), reason, seconds));
                }
                session = null;
                conversation = null;
                dialer.sessionEnded(from == SessionState.ESTABLISHED, nowMillis);
                effects.disconnect();
            }
        }

        @Override
        public void updateReceived(Update update) {
            arrivals.add(new Arrival(update, messageBytes));
            if (settings.grace().any()) {
                kept.apply(update);
            }
            if (update.endOfRib() == Family.IPV4) {
                kept.sweep("End-of-RIB has come");
                requireNonNull(conversation).endOfRibReceived();
            }
        }

        @Override
        public void checksumReceived(ChecksumMessage message) {
            transferred(0, messageBytes);
            requireNonNull(conversation).checksumReceived(message);
        }

        @Override
        public void refreshRequested(Family family) {
            requireNonNull(conversation).refresh();
        }

        @Override
        public boolean open() {
            return unsentBytes < MAX_UNSENT_BYTES;
        }

        @Override
        public void write(byte[] bytes) {
            requireNonNull(session).updateSent(nowMillis);
            send(bytes);
        }

        @Override
        public void offering(Changes routes) {
            effects.report(new Referee.Sent(settings.name(), routes, nowMillis));
        }

        @Override
        public void transferred(int routes, int bytes) {
            effects.report(new Referee.Transferred(settings.name(), routes, bytes));
        }

        @Override
        public void tableSent() {
            effects.report(new Referee.TableSent(settings.name()));
        }
    }
}
