package chassis.lab.chaos;

import chassis.lab.chaos.Script.Blow;
import chassis.lab.scenario.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The faults from one audit to the next. Each engine is given a part: the active one, a spare that is left able to take
 * over unless the round is about losing it, and a victim that may suffer anything at any time.
 */
final class Round {
    /** The main event of a round. */
    enum Kind {
        STANDBYS,
        TAKEOVER,
        STARVED_TAKEOVER,
        SWITCHOVERS,
        ENGINES_CUT,
        CARD_CUT,
        PROTOCOLS,
        BACK_PRESSURE,
        CARD_LOST,
        UNMIRRORED_TAKEOVER,
        SPLIT
    }

    private static final String TAKEN_OVER = "{ event = became-active }";
    private static final int BURST_CHURN = 4000;
    private static final int SETTLING_MILLIS = 300;
    /** Far less than the second after which the active engine stops waiting for a standby. */
    private static final int STARVING_MILLIS = 150;

    private final Kind kind;
    private final Stage stage;
    private final Dice dice;
    private final Script script;
    private final String active;
    private final String spare;
    private final String victim;
    private final String card;

    Round(Kind kind, Stage stage, Dice dice, Script script) {
        this.kind = kind;
        this.stage = stage;
        this.dice = dice;
        this.script = script;
        List<String> engines = dice.shuffled(Stage.ENGINES);
        active = kind == Kind.UNMIRRORED_TAKEOVER ? dice.mortal(engines) : engines.get(0);
        engines.remove(active);
        spare = engines.get(0);
        victim = engines.get(1);
        card = kind == Kind.CARD_LOST ? dice.mortal(Stage.CARDS) : dice.pick(Stage.CARDS);
    }

    /** The change, which is a step of a peer's, is made while the faults are in force. */
    void write(String change) {
        script.tests(Promise.EXACTLY_ONCE);
        script.step("make-active = " + active);
        script.when("settled");
        switch (kind) {
            case STANDBYS -> standbys();
            case TAKEOVER -> takeover();
            case STARVED_TAKEOVER -> starvedTakeover();
            case SWITCHOVERS -> switchovers();
            case ENGINES_CUT -> cut(active, List.of(spare, victim));
            case CARD_CUT -> cut(card, dice.pick(List.of(List.of(active), List.of(active, victim), Stage.ENGINES)));
            case PROTOCOLS -> protocols();
            case BACK_PRESSURE -> backPressure();
            case CARD_LOST -> cardLost();
            case UNMIRRORED_TAKEOVER -> unmirroredTakeover();
            case SPLIT -> split();
        }
        script.step(change);
        script.after(dice.between(100, 1200)).mend(Stage.NODES);
        script.when("settled").step("audit = on");
    }

    private void standbys() {
        script.tests(Promise.SESSION_OUTRANKS_MIRROR);
        for (int blows = dice.between(2, 4); blows > 0; blows--) {
            String standby = dice.pick(List.of(spare, victim));
            if (script.awake(standby)) {
                script.strike(dice.onStandby(standby));
            }
        }
    }

    private void takeover() {
        script.tests(Promise.MIRROR_FIRST);
        sideFaults();
        strikeMirrored(dice.loss(active));
        deposedReturns();
    }

    /** The standbys get none of the log's last entries, so whatever the cards had of those would be lost. */
    private void starvedTakeover() {
        script.tests(Promise.MIRROR_FIRST);
        script.strike(new Blow("drop", spare, "share = 1"), new Blow("drop", victim, "share = 1"));
        script.after(STARVING_MILLIS).strike(dice.loss(active));
        script.step("relied-on = " + spare);
        deposedReturns();
    }

    /** An engine that was frozen or cut off comes back in the belief that it is active. */
    private void deposedReturns() {
        script.when(TAKEN_OVER).when("recovered").after(dice.between(200, 600));
        script.tests(Promise.ONE_MASTER);
        script.mend(List.of(active));
    }

    private void switchovers() {
        sideFaults();
        mirrored().step("make-active = " + spare);
        if (dice.oneIn(2)) {
            script.step("make-active = " + active);
        } else {
            // With no TCP of its own the engine is of no use to a packet port, so it hands over by itself.
            script.when("{ mirrors = " + active + " }").strike(new Blow("crash", spare + "/tcp"));
        }
    }

    private void cut(String node, List<String> from) {
        script.tests(Promise.ONE_MASTER);
        sideFaults();
        strikeMirrored(node.equals(card) && dice.oneIn(3) ? new Blow("freeze", card) : Blow.partition(node, from));
        script.after(dice.between(300, 1500));
    }

    private void protocols() {
        script.tests(Promise.FORWARDING_OUTLIVES_CONTROL);
        for (int blows = dice.between(2, 4); blows > 0; blows--) {
            script.strike(dice.onProtocol(dice.oneIn(2) ? active : dice.pick(Stage.ENGINES)));
        }
        if (dice.oneIn(2)) {
            mirrored().step("make-active = " + spare);
        }
    }

    /** A burst meets a standby that drains nothing and a peer that reads nothing. The audit ends the burst. */
    private void backPressure() {
        script.tests(Promise.BOUNDED);
        script.strike(new Blow("slow", spare, "bytes-per-second = 0"));
        script.step("peer = " + dice.pick(peers(peer -> true)) + ", reading = off");
        peers(peer -> !peer.forgetful()).forEach(peer -> script.step("peer = " + peer + ", churn = " + BURST_CHURN));
        script.when("{ event = life-support-started }").strike(dice.onStandby(victim));
        if (dice.oneIn(2)) {
            strikeMirrored(dice.loss(active));
            script.when(TAKEN_OVER);
        }
    }

    /** Peers on the other card must notice nothing, and on a packet port nor must the card's own. */
    private void cardLost() {
        String process = dice.oneIn(2) ? dice.pick(List.of("/np", "/transport")) : "";
        boolean killed = process.isEmpty();
        boolean withActive = dice.oneIn(3);
        boolean resets = stage.transport() == Stage.Transport.SOCKET ? !process.equals("/np") : killed && withActive;
        Predicate<Stage.Peer> reset = peer -> resets && peer.card().equals(card);
        // A card that has died has not kept forwarding, so even a graceful peer drops its routes (RFC 4724, 4.2).
        List<String> routes = peers(killed ? reset : reset.and(Stage.Peer::forgetful));
        if (killed && card.equals(Stage.RIP_CARD)) {
            routes.addAll(Stage.NEIGHBOURS);
        }
        script.tests(
                Promise.FORWARDING_OUTLIVES_CONTROL,
                peers(reset),
                routes,
                process.equals("/transport") ? List.of() : List.of(card));
        sideFaults();
        Blow blow = new Blow(killed ? "kill" : "crash", card + process);
        if (withActive) {
            strikeMirrored(blow, dice.loss(active));
            script.when(TAKEN_OVER);
        } else {
            script.strike(blow);
        }
    }

    /** Every session drops a rung, and the cards must forward on. */
    private void unmirroredTakeover() {
        stillForgetfulFeeder();
        script.tests(Promise.CONVERGENCE, peers(peer -> true), peers(Stage.Peer::forgetful), List.of());
        script.strike(dice.loss(spare), dice.loss(victim));
        script.after(dice.between(700, 1500)).strike(dice.death(active));
    }

    /**
     * The active engine keeps one card, and the others take the second and stay. Until the peers of the card that they
     * then gain have sent their tables again, it forwards by what those had said before the split.
     */
    private void split() {
        stillForgetfulFeeder();
        Predicate<Stage.Peer> reset = peer -> peer.card().equals(card);
        List<String> routes = peers(reset.and(Stage.Peer::forgetful));
        script.tests(Promise.FORWARDING_OUTLIVES_CONTROL, peers(reset), routes, List.of());
        List<String> farSide = Stage.NODES.stream()
                .filter(node -> !node.equals(active) && !node.equals(card))
                .toList();
        strikeMirrored(Blow.partition(active, farSide), Blow.partition(card, farSide));
        script.when(TAKEN_OVER).after(dice.between(100, 1200));
        script.tests(Promise.CONVERGENCE, peers(reset), routes, List.of(card));
    }

    /**
     * Nobody waits for the table of a peer that is not graceful (RFC 4724, 4.1). What it announced that the next engine
     * never heard would be withdrawn from the graceful peers for a moment, and they must lose nothing.
     */
    private void stillForgetfulFeeder() {
        script.step("peer = " + Stage.FORGETFUL_FEEDER + ", churn = 0");
        script.after(SETTLING_MILLIS).step("");
    }

    /** Faults that leave the spare able to take over, and so add nothing to what the round may cost. */
    private void sideFaults() {
        if (!dice.oneIn(3)) {
            script.strike(dice.onProtocol(dice.pick(Stage.ENGINES)));
        }
        if (!dice.oneIn(4)) {
            script.strike(dice.onStandby(victim));
        }
    }

    private void strikeMirrored(Blow... blows) {
        mirrored().strike(blows);
        script.step("relied-on = " + spare);
    }

    /** The next step follows as soon as the spare is seen to mirror, after a pause that is drawn. */
    private Script mirrored() {
        script.after(dice.between(1, 600)).step("");
        return script.when("{ mirrors = " + spare + " }").after(0);
    }

    private static List<String> peers(Predicate<Stage.Peer> which) {
        return new ArrayList<>(
                Stage.PEERS.stream().filter(which).map(Stage.Peer::name).toList());
    }
}
