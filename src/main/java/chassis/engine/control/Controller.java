package chassis.engine.control;

import chassis.config.ChassisConfig;
import chassis.config.RedundancyConfig;
import chassis.engine.tcp.StateReplication;
import chassis.fabric.Context;
import chassis.fib.LocalRoute;
import chassis.redundancy.Chunk;
import chassis.redundancy.Election;
import chassis.redundancy.EventKind;
import chassis.redundancy.Interval;
import chassis.redundancy.Position;
import chassis.redundancy.Rank;
import chassis.redundancy.Roster;
import chassis.redundancy.Signal;
import chassis.redundancy.Signal.CardHello;
import chassis.redundancy.Signal.Claim;
import chassis.redundancy.Signal.EngineHello;
import chassis.redundancy.Signal.Grant;
import chassis.redundancy.Signal.Nomination;
import chassis.redundancy.Signal.Probe;
import chassis.redundancy.Signal.Vote;
import chassis.redundancy.SocketBuffer;
import chassis.redundancy.Term;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An engine's control plane. After any other call, the owner calls {@link #work} until it returns false. */
public final class Controller {
    /** Growth of this age counts half in choosing the session to shed. */
    private static final long AGEING_MILLIS = 30_000;

    private final Context context;
    private final BufferHost buffers;
    private final Roster roster;
    private final Election election;
    private final Interval heartbeat;
    private final CheckpointWriter checkpoints;
    private final Interval ageing;
    private final Operations operations;
    private List<LocalRoute> localRoutes = List.of();
    private final StateReplication blocks = new StateReplication();
    private Role role;
    private @Nullable String yieldedTo;
    private Term yielded = Term.NONE;
    private long standbyBytesPerSecond = SocketBuffer.UNLIMITED;

    public Controller(Context context, BufferHost buffers, CheckpointSink store) {
        this.context = context;
        this.buffers = buffers;
        roster = new Roster(context);
        RedundancyConfig redundancy = context.config().redundancy();
        Election.Rules rules = new Election.Rules(
                context.config().engines().keySet(),
                context.config().cards().size(),
                redundancy.nextInCommand(),
                redundancy.nonStopRouting());
        election = new Election(context, rules, roster, this::rank);
        heartbeat = context.every(Context.HEARTBEAT_MILLIS);
        ageing = context.every(AGEING_MILLIS);
        checkpoints = new CheckpointWriter(context, store);
        role = new Standby(context, roster, buffers, new Replica(context.config(), buffers, Position.START), blocks);
        operations = new Operations(context, roster, () -> role, this::hello);
    }

    /** Takes up what the engine had stored. It must come before any signal. */
    public void recover(Term highest, @Nullable Replica restored) {
        roster.learn(highest);
        if (restored != null) {
            role = new Standby(context, roster, buffers, restored, blocks);
            align();
        }
    }

    /** Takes a new configuration, in either role. Its peers, policies and own prefixes may differ from the last one's. */
    public void reconfigure(ChassisConfig next) {
        boolean logged = context.config().logsToStandbys();
        context.reconfigure(next);
        align();
        if (role instanceof Active active) {
            active.speaker().reconfigure();
            if (next.logsToStandbys() && !logged) {
                standDown(active, "its standbys now need the log, which begins with the next epoch");
                election.succeed(active.term());
            }
        }
    }

    /** Takes all the connected, static and RIP routes, in either role. */
    public void localRoutes(List<LocalRoute> all) {
        localRoutes = List.copyOf(all);
        align();
    }

    /** The highest term that it knows to have been granted. */
    public Term highestTerm() {
        return roster.highest();
    }

    public boolean active() {
        return role instanceof Active;
    }

    public void receive(String from, Signal signal) {
        roster.heard(from, signal);
        if (role instanceof Active active && roster.highest().after(active.term())) {
            Term higher = roster.highest();
            standDown(active, "epoch " + higher.epoch() + " is granted to " + higher.engine());
        } else if (role instanceof Active active
                && signal instanceof CardHello card
                && ties(card.term(), active.term())) {
            // Both sides of a partition reached this epoch, and no card grants one twice.
            standDown(active, from + " granted the same epoch to " + card.term().engine() + ", so it takes the next");
            election.succeed(active.term());
        }
        if (signal instanceof Probe) {
            context.send(from, hello());
        } else if (role instanceof Standby) {
            elect(from, signal);
        }
        role.receive(from, signal);
        if (signal instanceof Signal.Welcome) {
            align();
        } else if (signal instanceof Signal.Follow && role instanceof Active active) {
            active.speaker().repeatNotes();
        }
    }

    /** The cluster has found the node unreachable. */
    public void unreachable(String node) {
        roster.unreachable(node);
        tick();
    }

    public void tick() {
        roster.tick();
        role.tick();
        if (role instanceof Standby) {
            election.step();
        }
        if (heartbeat.due()) {
            greet();
        }
        if (ageing.due()) {
            withTables().forEach(connection -> connection.tables().age());
        }
    }

    /** Does one slice of what is waiting, and returns whether there is more. */
    public boolean work() {
        boolean more = role.replica().ribs().work();
        more |= role.work();
        if (role instanceof Active active && active.readySuccessor() != null) {
            yieldedTo = active.readySuccessor();
            yielded = active.term();
            standDown(active, "it has yielded to " + yieldedTo);
        }
        return checkpoints.work(role.replica()) || more;
    }

    public void drained(int buffer, List<Chunk> chunks) {
        role.replica().backlog().drained(buffer, chunks);
    }

    public void watermark(int buffer, boolean high) {
        role.replica().backlog().watermark(buffer, high);
    }

    /** The TCP process has restarted with nothing. */
    public void tcpRestarted() {
        role.tcpRestarted();
    }

    /** What an operator can ask of this engine. */
    public Operations operations() {
        return operations;
    }

    /** About how much memory the peers' routes take. */
    public long footprint() {
        return withTables()
                .mapToLong(connection -> connection.tables().footprint())
                .sum();
    }

    /**
     * The heap is nearly full: gives up the session whose routes have lately grown most. The active engine ends it. A
     * standby just drops its mirror, which its next complete report tells the active engine.
     */
    public void shed(String heap) {
        Connection worst = withTables()
                .max(Comparator.comparingLong(connection -> connection.tables().growth()))
                .orElse(null);
        if (worst == null) {
            return;
        }
        String reason = heap + ", and this peer's " + worst.tables().received()
                + " routes have lately grown most; give " + context.self() + " more heap or lower max-prefixes";
        if (role instanceof Active active) {
            active.speaker().shed(worst, reason);
        } else {
            String peer = worst.peer().name();
            context.record(
                    EventKind.SESSION_UNREPLICATED,
                    peer,
                    context.self() + " gives up its mirror of " + peer + ": " + reason);
            role.replica().close(worst.id());
        }
    }

    /** Limits how fast the socket buffers are drained while this engine is a standby. */
    public void slow(long bytesPerSecond) {
        standbyBytesPerSecond = bytesPerSecond;
        if (role instanceof Standby) {
            buffers.limitRate(bytesPerSecond);
        }
    }

    StateReplication blocks() {
        return blocks;
    }

    Replica replica() {
        return role.replica();
    }

    private void align() {
        role.replica().align(context.config(), localRoutes);
    }

    private Stream<Connection> withTables() {
        return role.replica().connections().stream().filter(Connection::hasTables);
    }

    private static boolean ties(Term other, Term own) {
        return other.epoch() == own.epoch() && !other.equals(own);
    }

    private void elect(String from, Signal signal) {
        if (signal instanceof Nomination nomination) {
            election.nominated(from, nomination);
        } else if (signal instanceof Vote vote) {
            election.voted(from, vote);
        } else if (signal instanceof Grant grant) {
            Claim won = election.won(grant);
            if (won != null) {
                takeOver(won, from);
                return;
            }
        }
        election.step();
    }

    private void takeOver(Claim won, String card) {
        String text = context.self() + " is active in epoch " + won.term().epoch() + ", granted by " + card;
        context.record(EventKind.BECAME_ACTIVE, context.self(), text);
        roster.learn(won.term());
        buffers.limitRate(SocketBuffer.UNLIMITED);
        role = new Active(context, roster, role.replica(), blocks, won);
        greet();
    }

    private void standDown(Active active, String reason) {
        context.record(EventKind.BECAME_STANDBY, context.self(), context.self() + " is no longer active: " + reason);
        active.close();
        buffers.limitRate(standbyBytesPerSecond);
        role = new Standby(context, roster, buffers, active.replica(), blocks);
        greet();
    }

    private void greet() {
        EngineHello hello = hello();
        heartbeat.restart();
        context.config().nodes().keySet().stream()
                .filter(node -> !node.equals(context.self()))
                .forEach(node -> context.send(node, hello));
    }

    private EngineHello hello() {
        if (role instanceof Active active) {
            return new EngineHello(true, active.term(), rank(), active.cardsHeld(), null);
        }
        return new EngineHello(false, roster.highest(), rank(), 0, yielded.equals(roster.highest()) ? yieldedTo : null);
    }

    private Rank rank() {
        Replica replica = role.replica();
        int believed =
                (int) replica.connections().stream().filter(Connection::whole).count();
        int recorded = roster.sessionsHeldBy(context.self());
        return new Rank(
                replica.synced(), Math.min(believed, recorded), replica.log().head());
    }
}
