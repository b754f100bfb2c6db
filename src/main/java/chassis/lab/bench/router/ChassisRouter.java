package chassis.lab.bench.router;

import static java.util.Objects.requireNonNull;

import chassis.fabric.status.EngineState;
import chassis.fabric.status.Event;
import chassis.fabric.status.RedundancyStatus;
import chassis.lab.bench.peer.Seat;
import chassis.lab.netns.LabChassis;
import chassis.lab.netns.Sandbox;
import chassis.lab.process.Usage;
import chassis.redundancy.EventKind;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** A card and two engines, a process each. */
public final class ChassisRouter implements Router {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final String CARD = "lc0";
    private static final List<String> ENGINES = List.of("re0", "re1");

    private static final String CONFIGURATION = """
            chassis {
              asn = %s, router-id = %s
              engines.re0 { fabric = FREE, api = FREE }
              engines.re1 { fabric = FREE, api = FREE }
              line-cards.lc0 { fabric = FREE, api = FREE, %s }
              bgp.groups.all { passive = on, import = all, export = all, graceful-restart = %s%s }
              bgp.peers {
            %s  }
            }
            """;

    private final LabChassis nodes;
    private final boolean supervised;
    private String active = ENGINES.get(0);
    private String killed = active;
    private long firstEpoch;

    /** A supervised chassis runs under {@code chassis up}; the nodes of another are started by {@code chassis node}. */
    public ChassisRouter(Sandbox sandbox, Wiring wiring, boolean supervised) {
        this(sandbox, wiring, supervised, "bgp-listen = \"" + wiring.listen() + "\"");
    }

    /** With these keys of the card, which say how peers reach it. */
    public ChassisRouter(Sandbox sandbox, Wiring wiring, boolean supervised, String transport) {
        this.supervised = supervised;
        nodes = new LabChassis(
                sandbox,
                CONFIGURATION.formatted(
                        Seat.ROUTER_ASN,
                        Wiring.ROUTER_ID,
                        transport,
                        wiring.manners().gracefulRestart(),
                        wiring.ipv6() ? ", families = [ipv4, ipv6], next-hop = \"" + Wiring.IPV6_NEXT_HOP + "\"" : "",
                        wiring.forEach("    p%d { group = all, address = %s, asn = %d }\n")));
    }

    @Override
    public void start() throws IOException {
        if (supervised) {
            nodes.startSupervised();
        } else {
            nodes.startAll();
        }
        awaitProtected(0);
        firstEpoch = status().epoch();
    }

    @Override
    public void awaitProtected(int sessions) {
        await("a standby mirrors " + sessions + " sessions", PATIENCE, () -> {
            RedundancyStatus status = status();
            active = Objects.requireNonNullElse(status.active(), active);
            RedundancyStatus.Engine standby = requireNonNull(status.engines().get(standby()));
            return status.switchoverReady()
                    && standby.state() == EngineState.STANDBY
                    && standby.sessionsMirrored() >= sessions;
        });
    }

    /** Waits until the standby has read all that it was sent, so that its tables are as large as they get. */
    public void awaitDrained() {
        await(
                "the standby has drained its buffers",
                PATIENCE,
                () -> nodes.api().sessions().values().stream().allMatch(session -> session.bufferedBytes() == 0));
    }

    /** How often a standby has been suspended, or a session's mirror given up. */
    public long mirrorsLost() {
        return nodes.api().events().stream()
                .map(Event::kind)
                .filter(kind -> kind == EventKind.STANDBY_SUSPENDED || kind == EventKind.SESSION_UNREPLICATED)
                .count();
    }

    public void awaitForwarding(int routes) {
        await(
                "the card has " + routes + " entries",
                PATIENCE,
                () -> nodes.api().forwarding(CARD, 1).entries() >= routes);
    }

    /** How far the epoch has risen since the chassis was first ready. */
    public long takeovers() {
        return status().epoch() - firstEpoch;
    }

    @Override
    public void kill() {
        killed = active;
        nodes.kill(killed);
    }

    /** Returns when the others have noticed. */
    public void killStandby() {
        killed = standby();
        nodes.kill(killed);
        await(
                "the standby counts as down",
                PATIENCE,
                () -> requireNonNull(status().engines().get(killed)).state() == EngineState.DOWN);
    }

    @Override
    public void repair() throws IOException {
        nodes.start(killed);
    }

    /** Waits for the first answer of the repaired engine's own API. */
    public void awaitAnswer() {
        await(killed + " answers", PATIENCE, () -> nodes.api(killed).node().equals(killed));
    }

    /** Waits until the repaired engine is the standby. Just after a kill the card may still tell of the time before. */
    public void awaitRejoined(int sessions) {
        await(
                killed + " is the standby",
                PATIENCE,
                () -> requireNonNull(status().engines().get(killed)).state() == EngineState.STANDBY);
        awaitProtected(sessions);
    }

    public void switchover() {
        active = nodes.api().switchover(null);
    }

    @Override
    public Map<String, Usage> usage() {
        Map<String, Usage> usage = new LinkedHashMap<>();
        usage.put("active", Usage.of(nodes.pid(active)));
        usage.put("standby", Usage.of(nodes.pid(standby())));
        usage.put("card", Usage.of(nodes.pid(CARD)));
        return usage;
    }

    @Override
    public void await(String what, Duration limit, BooleanSupplier condition) {
        nodes.await(what, limit, condition);
    }

    private RedundancyStatus status() {
        return nodes.api().redundancy();
    }

    private String standby() {
        return ENGINES.get(1 - ENGINES.indexOf(active));
    }
}
