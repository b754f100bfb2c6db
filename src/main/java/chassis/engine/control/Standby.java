package chassis.engine.control;

import chassis.engine.tcp.StateReplication;
import chassis.fabric.Context;
import chassis.redundancy.EventKind;
import chassis.redundancy.Interval;
import chassis.redundancy.Roster;
import chassis.redundancy.Sequence;
import chassis.redundancy.Signal;
import chassis.redundancy.Signal.Ack;
import chassis.redundancy.Signal.Append;
import chassis.redundancy.Signal.Dismissal;
import chassis.redundancy.Signal.EngineHello;
import chassis.redundancy.Signal.Follow;
import chassis.redundancy.Signal.Welcome;
import chassis.redundancy.Term;
import java.util.List;

/** Follows the active engine's log: asks for it, passes it along the ring, and acknowledges what it holds. */
final class Standby implements Role {
    private static final long COMPLETE_REPORT_MILLIS = 1000;

    private final Context context;
    private final Roster roster;
    private final BufferHost buffers;
    private final StateReplication blocks;
    private final Interval heartbeat;
    private final Interval completeReport;
    private final Interval gapEvent;
    private LogReader reader;
    private Term followed = Term.NONE;
    private long attempt;
    private boolean welcomed;
    private boolean gap;
    private boolean ackOwed;

    Standby(Context context, Roster roster, BufferHost buffers, Replica replica, StateReplication blocks) {
        this.blocks = blocks;
        this.context = context;
        this.roster = roster;
        this.buffers = buffers;
        reader = LogReader.buffered(context, replica, blocks);
        heartbeat = context.every(Context.HEARTBEAT_MILLIS);
        completeReport = context.every(COMPLETE_REPORT_MILLIS);
        gapEvent = context.every(5 * COMPLETE_REPORT_MILLIS);
    }

    @Override
    public Replica replica() {
        return reader.replica();
    }

    @Override
    public void receive(String from, Signal signal) {
        if (signal instanceof Append append) {
            append(append);
        } else if (signal instanceof Welcome welcome && welcome.attempt() == attempt && !welcomed) {
            welcomed = true;
            if (!welcome.continued()) {
                replica().backlog().closeAll();
                blocks.clear();
                reader =
                        LogReader.buffered(context, new Replica(context.config(), buffers, welcome.position()), blocks);
            }
        } else if (signal instanceof Dismissal dismissal && dismissal.attempt() == attempt) {
            follow(followed);
        } else if (signal instanceof EngineHello) {
            EngineHello leader = roster.leader();
            if (leader != null
                    && !leader.term().equals(followed)
                    && context.config().logsToStandbys()) {
                follow(leader.term());
            }
        }
    }

    @Override
    public void tick() {
        blocks.retain(id -> replica().connection(id) != null);
        if (following() && heartbeat.due()) {
            ackOwed = true;
            if (!welcomed) {
                ask();
            }
        }
    }

    @Override
    public boolean work() {
        // The active engine's output waits for the acknowledgement, and nothing waits for the tables.
        acknowledge();
        boolean more = replica().backlog().work();
        acknowledge();
        return more;
    }

    /** Asking for the log anew takes this engine off the cards' records until it has been sent the control blocks. */
    @Override
    public void tcpRestarted() {
        if (blocks.clear() && welcomed) {
            follow(followed);
        }
    }

    private boolean following() {
        return followed.equals(roster.highest()) && roster.leader() != null;
    }

    private void follow(Term term) {
        followed = term;
        attempt = context.random().nextLong();
        welcomed = false;
        gap = false;
        ask();
    }

    private void ask() {
        context.send(
                followed.engine(), new Follow(followed, attempt, replica().log().head()));
    }

    private void append(Append append) {
        if (!append.term().equals(followed)) {
            return;
        }
        List<String> onward = append.onward();
        if (!onward.isEmpty()) {
            context.send(
                    onward.get(0), new Append(followed, append.entry(), List.copyOf(onward.subList(1, onward.size()))));
        }
        if (!welcomed) {
            return;
        }
        long expected = replica().log().head().sequence() + 1;
        ackOwed = true;
        if (append.entry().sequence() == expected) {
            gap = false;
            reader.apply(append.entry());
        } else if (Sequence.reached(append.entry().sequence(), expected)) {
            if (!gap && gapEvent.due()) {
                String missed = Long.toUnsignedString(expected);
                context.record(
                        EventKind.LOG_GAP,
                        context.self(),
                        context.self() + " missed entry " + missed + " and asks for it");
            }
            gap = true;
        }
    }

    private void acknowledge() {
        Backlog backlog = replica().backlog();
        if (welcomed && following() && (ackOwed || backlog.hasNews())) {
            ackOwed = false;
            boolean complete = reader.takeAudit() || completeReport.due();
            long sequence = replica().log().head().sequence();
            context.send(followed.engine(), new Ack(attempt, sequence, gap, complete, backlog.report(complete)));
        }
    }
}
