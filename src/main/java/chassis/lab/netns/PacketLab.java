package chassis.lab.netns;

import static java.util.Objects.requireNonNull;

import chassis.api.ApiClient;
import chassis.fabric.status.Protection;
import chassis.fabric.status.SessionStatus;
import chassis.fib.Application;
import chassis.fib.ForwardingEntry;
import chassis.lab.host.LabException;
import chassis.lab.host.Pause;
import chassis.lab.peer.Monologue;
import chassis.net.IpAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** BIRD and FRR in two namespaces with the chassis between them, and a node killed while a feed and pings pass. */
public final class PacketLab implements AutoCloseable {
    /** The AS numbers of the chassis, BIRD and FRR, which no route of the feed may have passed through. */
    public static final List<Long> ASNS = List.of(64500L, 64501L, 64502L);

    public static final long FEED_ASN = 64503;

    private static final Duration START = Duration.ofSeconds(90);
    private static final Duration STALL = Duration.ofSeconds(60);
    private static final Duration SETTLING = Duration.ofSeconds(20);
    private static final Duration POLL = Duration.ofMillis(300);
    private static final Pattern HOP = Pattern.compile("(?m)^ *\\d+ +(?:\\* +)*([0-9.]+) ");

    private static final String CONFIGURATION = """
            chassis {
              asn = 64500, router-id = 198.51.100.1
              engines.re0 { fabric = FREE, api = FREE }
              engines.re1 { fabric = FREE, api = FREE }
              line-cards.lc0 {
                fabric = FREE, api = FREE
                ports.p0 { tun = ch0, netns = %1$s, addresses = ["198.51.100.1/24", "2001:db8:1::1/64"] }
                ports.p1 { tun = ch1, netns = %2$s, addresses = ["203.0.113.1/24", "2001:db8:2::1/64"] }
                ports.p0.impair.loss = %3$.6f
                ports.p1.impair.loss = %3$.6f
              }
              redundancy { non-stop-routing = %4$s, failure-timeout = 1s }
              bgp.peers.bird { address = 198.51.100.2, asn = 64501, import = all, export = all }
              bgp.peers.frr { address = 203.0.113.2, asn = 64502, import = all, export = all }
              bgp.peers.bird { line-card = lc0, connect-retry = 2s, graceful-restart = off }
              bgp.peers.frr { line-card = lc0, connect-retry = 2s, graceful-restart = off }
              rip { line-card = lc0, interfaces = [p0], redistribute = [connected], timers { update = 2s, timeout = 180s } }
            }
            """;

    /** Which process gets SIGKILL. */
    public enum Victim {
        ENGINE,
        CARD
    }

    /**
     * One run.
     *
     * @param loss the share of packets that each link loses, each way
     * @param mirrored false for the control, which has no non-stop routing
     */
    public record Plan(Monologue feed, Victim victim, double loss, boolean mirrored) {}

    /** One thing that the lab looks at, and what it saw. */
    public record Check(String name, boolean passed, String seen) {}

    private final Plan plan;
    private final Consumer<String> progress;
    private final Sandbox sandbox;
    private final BirdRouter bird;
    private final FrrRouter frr;
    private final LabChassis chassis;
    private final ApiClient api;
    private final List<Check> checks = new ArrayList<>();

    public PacketLab(Plan plan, Consumer<String> progress) throws IOException {
        this.plan = plan;
        this.progress = progress;
        sandbox = new Sandbox("bird", "frr");
        bird = new BirdRouter(sandbox.host("bird"));
        frr = new FrrRouter(sandbox.host("frr"));
        chassis = new LabChassis(
                sandbox,
                format(CONFIGURATION, bird.host().namespace(), frr.host().namespace(), plan.loss, plan.mirrored));
        api = chassis.api();
    }

    public static void requirePrograms() {
        Program.require(
                Program.IP,
                Program.BASH,
                Program.BIRD,
                Program.BIRDC,
                Program.BGPD,
                Program.VTYSH,
                Program.PING,
                Program.TRACEROUTE,
                Program.TCPDUMP);
    }

    /** A run that cannot go on ends with a failed check that says why. */
    public List<Check> run() throws IOException {
        try {
            bringUp();
            killUnderLoad();
            checkPath();
            checkRip();
        } catch (LabException e) {
            check("run", false, "%s", e.getMessage());
        }
        return List.copyOf(checks);
    }

    /** Commands with which to look round the running lab. */
    public List<String> commands() {
        return List.of(
                "./chassis show ports -c " + chassis.file(),
                "ip netns exec " + bird.host().namespace() + " traceroute -n -s " + BirdRouter.LAN + " "
                        + FrrRouter.LAN,
                bird.command() + " show protocols",
                frr.command() + " -c 'show bgp summary'");
    }

    /** Leaves the configurations, logs and captures behind, and gives their folder. */
    public Path keep() {
        return sandbox.keep();
    }

    @Override
    public void close() {
        sandbox.close();
    }

    private void bringUp() throws IOException {
        progress.accept("starting the chassis, BIRD in " + bird.host().namespace() + " and FRR in "
                + frr.host().namespace());
        chassis.startAll();
        bird.start();
        frr.start();
        chassis.await("both sessions are established" + (plan.mirrored ? " and mirrored" : ""), START, this::ready);
        chassis.await(
                "each router has the other's network",
                START,
                () -> bird.hasRoute("198.18.2.0/24", "chassis")
                        && frr.session().routes() == 1
                        && entry(BirdRouter.LAN) != null
                        && entry(FrrRouter.LAN) != null);
        // The connections that lost the race to become the sessions are closed by now.
        Pause.of(Duration.ofSeconds(plan.loss > 0 ? 4 : 1));
        chassis.await("both sessions are still established", START, this::ready);
    }

    private boolean ready() {
        return api.sessions().values().stream()
                .allMatch(session ->
                        session.upMillis() > 0 && (!plan.mirrored || session.protection() == Protection.MIRRORED));
    }

    private void killUnderLoad() throws IOException {
        String birdSession = bird.session();
        int frrDrops = frr.session().dropped();
        Tcpdump upstream = new Tcpdump(bird.host(), "ch0");
        Tcpdump downstream = new Tcpdump(frr.host(), "ch1");
        Pinger pinger = new Pinger(bird.host(), BirdRouter.LAN, FrrRouter.LAN);
        if (!pinger.answeredNow()) {
            throw new LabException("no ping crosses the chassis");
        }
        int routes = plan.feed.routes();
        progress.accept(format("ping and tcpdump run; BIRD sends a feed of %,d routes", routes));
        long startNanos = System.nanoTime();
        Feeder feeder = new Feeder(bird.host(), plan.feed);
        String victim = plan.victim == Victim.CARD
                ? "lc0"
                : String.valueOf(api.redundancy().active());
        int[] received = {0};
        chassis.await("the chassis has a part of the feed", START, () -> {
            received[0] = received() - 1;
            return received[0] >= routes / 5;
        });
        chassis.kill(victim);
        feeder.release();
        progress.accept(format("%s is killed, with %,d of the routes received", victim, received[0]));
        if (plan.victim == Victim.CARD) {
            chassis.start(victim);
        }
        int relayed = awaitFeed(routes);
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        check("feed", relayed == routes, "FRR has %,d of %,d routes after %.1f s", relayed, routes, seconds);
        checkTable(routes);
        checkPing(pinger);
        checkCapture("bird-wire", upstream.stop());
        checkCapture("frr-wire", downstream.stop());
        boolean birdKept = !birdSession.isEmpty() && birdSession.equals(bird.session());
        check("bird-session", birdKept, birdKept ? "established throughout" : "it went down");
        FrrRouter.Session session = frr.session();
        boolean frrKept = session.established() && session.dropped() == frrDrops;
        check("frr-session", frrKept, frrKept ? "established throughout" : "it went down");
    }

    private int received() {
        SessionStatus session = requireNonNull(api.sessions().get("bird"));
        return session.received();
    }

    /** How many of the feed's routes FRR has, once it has them all or gets no more. */
    private int awaitFeed(int routes) {
        int most = 0;
        long movedNanos = System.nanoTime();
        while (true) {
            int now = Math.max(0, frr.session().routes() - 1);
            if (now > most) {
                most = now;
                movedNanos = System.nanoTime();
            }
            if (now >= routes || System.nanoTime() - movedNanos > STALL.toNanos()) {
                return now;
            }
            Pause.of(POLL);
        }
    }

    /** Besides the feed there are four subnets, the two routers' networks and the one from RIP. */
    private void checkTable(int routes) {
        int expected = routes + 7;
        int[] entries = {0};
        boolean whole = Patience.within(SETTLING, () -> {
            entries[0] = api.forwarding(null, 0).entries();
            return entries[0] == expected;
        });
        check("table", whole, "the card has %,d of %,d entries", entries[0], expected);
    }

    private void checkPing(Pinger pinger) {
        boolean answered = pinger.answeredNow();
        Pinger.Tally tally = pinger.stop();
        boolean lossExpected = plan.loss > 0 || plan.victim == Victim.CARD;
        check(
                "ping",
                answered && (lossExpected || tally.lost() == 0),
                "%,d of %,d lost%s, at %.0f a second; the slowest took %.1f ms%s",
                tally.lost(),
                tally.sent(),
                lossExpected ? " (some must be)" : "",
                tally.perSecond(),
                tally.longestMillis(),
                answered ? "" : "; replies have stopped");
    }

    private void checkCapture(String name, Tcpdump.Tally tally) {
        check(
                name,
                tally.unbroken(),
                "%,d segments of %d TCP connection%s, %d with SYN, FIN or RST%s",
                tally.segments(),
                tally.connections(),
                tally.connections() == 1 ? "" : "s",
                tally.controls(),
                tally.missed() == 0 ? "" : "; tcpdump missed " + tally.missed());
    }

    private void checkPath() {
        List<String> hops = HOP.matcher(bird.host()
                        .attempt(Program.TRACEROUTE, "-n", "-q8", "-w1", "-m3", "-s", BirdRouter.LAN, FrrRouter.LAN))
                .results()
                .map((MatchResult hop) -> hop.group(1))
                .toList();
        check("traceroute", hops.equals(List.of("198.51.100.1", FrrRouter.LAN)), "%s", String.join(", then ", hops));
        boolean crossed = answers(bird.host(), "2001:db8:2::2");
        check("ipv6", crossed, "a ping %s the chassis", crossed ? "crosses" : "does not cross");
    }

    private void checkRip() {
        boolean learnt = Patience.within(SETTLING, () -> {
            ForwardingEntry entry = entry(BirdRouter.RIP_LAN);
            return entry != null && entry.signature().application() == Application.RIP;
        });
        boolean taught = Patience.within(SETTLING, () -> bird.hasRoute("203.0.113.0/24", "ripper"));
        boolean reached = learnt && answers(frr.host(), BirdRouter.RIP_LAN);
        check(
                "rip",
                reached && taught,
                "a ping %s BIRD's network by RIP; BIRD %s FRR's link by RIP",
                reached ? "reaches" : "does not reach",
                taught ? "knows" : "does not know");
    }

    private static boolean answers(Host from, String address) {
        return from.attempt(Program.PING, "-n", "-c1", "-i0.2", "-w5", address).contains(" bytes from ");
    }

    private @Nullable ForwardingEntry entry(String address) {
        return api.lookup(null, List.of(IpAddress.parse(address))).get(0);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void check(String name, boolean passed, String seen, @Nullable Object... values) {
        checks.add(new Check(name, passed, format(seen, values)));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String pattern, @Nullable Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
