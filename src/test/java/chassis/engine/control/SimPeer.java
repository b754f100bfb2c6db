package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.session.ChecksumExchange;
import chassis.bgp.session.Session;
import chassis.bgp.session.SessionState;
import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.ChecksumMessage;
import chassis.bgp.wire.ErrorCode;
import chassis.bgp.wire.FailoverAnnouncement;
import chassis.bgp.wire.GracefulFailover;
import chassis.bgp.wire.GracefulRestart;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.TableDigest;
import chassis.bgp.wire.Update;
import chassis.bgp.wire.UpdateWriter;
import chassis.config.PeerConfig;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.PackedPrefixes;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** A neighbour in a simulation. It counts what a real one would notice. */
final class SimPeer {
    final PeerConfig config;
    final IpAddress address;
    final Map<Prefix, PathAttributes> announced = new HashMap<>();
    final Map<Prefix, PathAttributes> table = new HashMap<>();
    /** Why each session ended that had been established. */
    final List<String> resets = new ArrayList<>();

    final List<String> endings = new ArrayList<>();
    int repeats;
    int withdrawals;
    int endsOfRib;
    /** Routes that left its table because a session ended or a stale route was not sent again. */
    int flushed;

    int routesReceived;
    int routesSent;
    boolean sendsEndOfRib = true;
    boolean keepsForwarding = true;
    boolean reachable = true;
    boolean gracefulRestart;
    boolean gracefulNotifications;
    boolean gracefulFailover;
    boolean extendedMessages;
    Set<Family> families;

    /** The families whose routes it asks to have kept over its restart, and those that it then says it has forwarded. */
    Set<Family> restartFamilies;

    Set<Family> forwardedFamilies;
    int refreshes;
    Open routerOpen;
    final List<String> calls = new ArrayList<>();

    private final Simulation sim;
    private final boolean fourByteAs;
    private final Set<Prefix> stale = new HashSet<>();
    private long staleUntilMillis = Long.MAX_VALUE;
    private boolean restarted;
    private final List<Line> lines = new ArrayList<>();
    private boolean dials;
    private boolean holdTimerRuns = true;

    SimPeer(Simulation sim, PeerConfig config, boolean fourByteAs) {
        this.sim = sim;
        this.config = config;
        address = config.address();
        families = Set.copyOf(config.routing().families());
        restartFamilies = families;
        forwardedFamilies = families;
        this.fourByteAs = fourByteAs;
        dials = config.passive();
        sim.time.every(200, () -> true, this::tick);
    }

    boolean established() {
        return up().isPresent();
    }

    void dials(boolean willDial) {
        dials = willDial;
    }

    void ignoresSilence() {
        holdTimerRuns = false;
    }

    void reads(boolean reads) {
        lines.forEach(line -> line.wire.peerReads(reads));
    }

    void called(SimCard card, int fromPort) {
        calls.add("TCP from " + fromPort);
        if (reachable) {
            card.plug(this, true);
        }
    }

    void announced(int port, byte[] datagram) {
        calls.add("UDP to " + port + ": " + FailoverAnnouncement.decode(datagram));
        if (lines.isEmpty() && reachable) {
            sim.card(config.card()).plug(this, false);
        }
    }

    /** Its control plane dies and comes back. With {@code silently} the router hears nothing of the old connection's end. */
    void restart(boolean silently) {
        List.copyOf(lines).forEach(line -> {
            line.silent = silently;
            line.session.drop("it restarts");
        });
        restarted = true;
    }

    IpAddress routerId() {
        return address.family() == Family.IPV4 ? address : IpAddress.ipv4(0xc0000200 + (int) (address.low() & 0xff));
    }

    private Open open() {
        return new Open(
                config.asn(),
                9,
                routerId(),
                families,
                fourByteAs,
                true,
                gracefulRestart
                        ? new GracefulRestart(
                                restarted,
                                gracefulNotifications,
                                30,
                                restartFamilies,
                                keepsForwarding ? forwardedFamilies : Set.of())
                        : null,
                gracefulFailover ? new GracefulFailover(30, List.of(), 1179) : null,
                extendedMessages);
    }

    private void flushStale(Family family) {
        for (Prefix prefix : List.copyOf(stale)) {
            if (prefix.family() == family) {
                flushed++;
                table.remove(prefix);
                stale.remove(prefix);
            }
        }
    }

    private static Map<Prefix, PathAttributes> only(Family family, Map<Prefix, PathAttributes> routes) {
        Map<Prefix, PathAttributes> some = new LinkedHashMap<>(routes);
        some.keySet().removeIf(prefix -> prefix.family() != family);
        return some;
    }

    private static TableDigest digest(Map<Prefix, PathAttributes> routes) {
        TableDigest digest = new TableDigest();
        routes.forEach((prefix, route) ->
                digest.change(prefix.address().high(), prefix.address().low(), prefix.length(), null, route));
        return digest;
    }

    private static int bucket(Prefix prefix) {
        return TableDigest.bucket(prefix.address().high(), prefix.address().low(), prefix.length());
    }

    void connected(SimWire wire, boolean own) {
        Line line = new Line(wire, own);
        lines.add(line);
        wire.attachPeer(line::receive, () -> line.session.drop("the router closed the connection"));
        line.session.start(sim.time.now());
    }

    /** Announces the routes, and withdraws those with no attributes. */
    void change(Map<Prefix, PathAttributes> routes) {
        routes.forEach((prefix, attributes) -> announced.compute(prefix, (key, old) -> attributes));
        up().ifPresent(line -> line.halves.forEach((family, half) -> {
            if (half.exchange == null || !half.exchange.holdsUpdates()) {
                sendRoutes(family, only(family, routes));
            }
        }));
    }

    void sendRaw(byte[] bytes) {
        up().ifPresent(line -> line.wire.toCard(bytes));
    }

    private void sendRoutes(Family family, Map<Prefix, PathAttributes> routes) {
        UpdateWriter writer = new UpdateWriter(
                family, fourByteAs, extendedMessages ? Header.MAX_EXTENDED_BYTES : Header.MAX_MESSAGE_BYTES);
        routesSent += routes.size();
        routes.forEach((prefix, attributes) ->
                writer.add(prefix.address().high(), prefix.address().low(), prefix.length(), attributes));
        sendRaw(writer.finish());
    }

    private Optional<Line> up() {
        return lines.stream()
                .filter(line -> line.session.state() == SessionState.ESTABLISHED)
                .findAny();
    }

    private void tick() {
        if (!holdTimerRuns) {
            lines.forEach(line -> line.session.inputWithheld(sim.time.now()));
        }
        List.copyOf(lines).forEach(line -> line.session.tick(sim.time.now()));
        SimCard card = sim.card(config.card());
        if (sim.time.now() >= staleUntilMillis) {
            staleUntilMillis = Long.MAX_VALUE;
            List.of(Family.values()).forEach(this::flushStale);
        }
        if (lines.isEmpty() && dials && reachable && card.alive()) {
            card.plug(this, false);
        }
    }

    private final class Line implements Session.Listener {
        final SimWire wire;
        final boolean own;
        final Open open = open();
        final Map<Family, Half> halves = new EnumMap<>(Family.class);

        boolean silent;
        final Session session = new Session(open, sim.config.asn(), this);

        Line(SimWire wire, boolean own) {
            this.wire = wire;
            this.own = own;
        }

        void receive(byte[] bytes) {
            try {
                assertThat(Header.wholeMessages(bytes, open.extendedMessages()))
                        .as("a chunk of whole messages")
                        .isEqualTo(bytes.length);
            } catch (BgpException e) {
                throw new AssertionError("the stream to " + config.name() + " is corrupt", e);
            }
            session.receive(bytes, sim.time.now());
        }

        @Override
        public void send(byte[] message) {
            wire.toCard(message);
        }

        @Override
        public void admit(Open remote) throws BgpException {
            for (Line other : List.copyOf(lines)) {
                BgpException collision = new BgpException(ErrorCode.CONNECTION_COLLISION_RESOLUTION, "collision");
                SessionState state = other.session.state();
                if (state == SessionState.ESTABLISHED
                        || (state == SessionState.OPEN_CONFIRM && Session.ownConnectionWins(open, remote) != own)) {
                    throw collision;
                }
                if (state == SessionState.OPEN_CONFIRM) {
                    other.session.fail(collision);
                }
            }
        }

        @Override
        public void stateChanged(SessionState from, SessionState to, String reason) {
            if (to == SessionState.ESTABLISHED) {
                begin();
            } else if (to == SessionState.IDLE) {
                lines.remove(this);
                if (!silent) {
                    wire.closeFromPeer();
                }
                endings.add(reason);
                if (from == SessionState.ESTABLISHED) {
                    resets.add(reason);
                    stale.addAll(table.keySet());
                    int longest = 0;
                    for (Family family : Family.values()) {
                        int seconds = session.agreement().keepSeconds(family, session.ending());
                        longest = Math.max(longest, seconds);
                        if (seconds == 0) {
                            flushStale(family);
                        }
                    }
                    staleUntilMillis = sim.time.now() + 1000L * longest;
                }
            }
        }

        private void begin() {
            routerOpen = session.remote();
            restarted = false;
            staleUntilMillis = Long.MAX_VALUE;
            for (Family family : Family.values()) {
                if (!session.agreement().carries(family) || !session.agreement().confirmsForwarding(family)) {
                    flushStale(family);
                }
            }
            for (Family family : session.agreement().families()) {
                Half half = new Half(wire, family);
                halves.put(family, half);
                if (session.agreement().gracefulFailover()) {
                    half.exchange = ChecksumExchange.begin(family, half);
                } else {
                    half.sendTable(new TreeMap<>(half.compared));
                }
            }
        }

        @Override
        public void checksumReceived(ChecksumMessage message) {
            Half half = halves.get(message.family());
            half.exchange = half.exchange.after(message, half);
        }

        @Override
        public void updateReceived(Update update) {
            if (update.endOfRib() != null) {
                flushStale(update.endOfRib());
            }
            update.withdrawn().forEach(withdrawn -> withdrawn.toList().forEach(stale::remove));
            for (Update.Announcement announcement : update.announced()) {
                routesReceived += announcement.prefixes().toList().size();
                announcement.prefixes().toList().forEach(stale::remove);
            }
            assertThat(update.problem()).isNull();
            endsOfRib += update.endOfRib() == null ? 0 : 1;
            for (PackedPrefixes withdrawn : update.withdrawn()) {
                withdrawals += withdrawn.toList().size();
                withdrawn.toList().forEach(prefix -> repeats += table.remove(prefix) == null ? 1 : 0);
            }
            for (Update.Announcement announcement : update.announced()) {
                PathAttributes attributes = announcement.attributes();
                announcement
                        .prefixes()
                        .toList()
                        .forEach(prefix -> repeats += attributes.equals(table.put(prefix, attributes)) ? 1 : 0);
            }
        }

        @Override
        public void refreshRequested(Family family) {
            refreshes++;
            sendRoutes(family, only(family, announced));
        }
    }

    /** One family of a session. */
    private final class Half implements ChecksumExchange.Tables {
        final SimWire wire;
        final Family family;

        /** Its table when the session began, which is what the checksums are about. */
        final Map<Prefix, PathAttributes> compared;

        ChecksumExchange exchange;

        Half(SimWire wire, Family family) {
            this.wire = wire;
            this.family = family;
            compared = only(family, announced);
        }

        void sendTable(Map<Prefix, PathAttributes> routes) {
            sendRoutes(family, routes);
            if (sendsEndOfRib) {
                sendRaw(UpdateWriter.endOfRib(family));
            }
        }

        @Override
        public void send(byte[] message) {
            wire.toCard(message);
        }

        @Override
        public TableDigest received() {
            return digest(only(family, table));
        }

        @Override
        public TableDigest sent() {
            return digest(compared);
        }

        @Override
        public void sentCompared(BitSet differing) {
            Map<Prefix, PathAttributes> routes = new TreeMap<>();
            compared.keySet().stream()
                    .filter(prefix -> !announced.containsKey(prefix))
                    .forEach(prefix -> routes.put(prefix, null));
            only(family, announced).forEach((prefix, route) -> {
                if (differing.get(bucket(prefix)) || !route.equals(compared.get(prefix))) {
                    routes.put(prefix, route);
                }
            });
            sendTable(routes);
        }

        @Override
        public void receivedCompared(BitSet differing) {
            stale.removeIf(prefix -> prefix.family() == family && !differing.get(bucket(prefix)));
        }
    }
}
