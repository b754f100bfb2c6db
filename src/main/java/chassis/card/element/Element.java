package chassis.card.element;

import chassis.fabric.Context;
import chassis.fabric.status.Overview;
import chassis.fabric.status.RedundancyStatus;
import chassis.redundancy.Interval;
import chassis.redundancy.Link;
import chassis.redundancy.Mastership;
import chassis.redundancy.Order;
import chassis.redundancy.Report;
import chassis.redundancy.Roster;
import chassis.redundancy.Signal;
import chassis.redundancy.Signal.CardHello;
import chassis.redundancy.Signal.Claim;
import chassis.redundancy.Signal.Grant;
import chassis.redundancy.Signal.Orders;
import chassis.redundancy.Signal.Probe;
import chassis.redundancy.Signal.Reports;
import chassis.redundancy.SocketRecord;
import chassis.redundancy.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A card's forwarding element. After any other call, the owner calls {@link #flush}. */
public final class Element {
    private final Context context;
    private final Roster roster;
    private final Mastership mastership;
    private final SocketTable sockets;
    private final PacketTable packets;
    private final PuntBacklog punts = new PuntBacklog();
    private final Interval heartbeat;
    private Term stored;
    private List<String> awaited = List.of();
    private @Nullable Grant grant;
    private @Nullable Link<Report> link;
    /** Whether the master has used the link, which shows that it has the grant. */
    private boolean linkUp;

    private boolean served;
    private boolean lostAnnounced;

    /**
     * Starts with no master.
     *
     * @param ports sends an IP packet of the master's
     * @param stored the highest term that this card has ever granted
     */
    public Element(Context context, Sockets transport, Consumer<byte[]> ports, Term stored) {
        this.context = context;
        this.stored = stored;
        roster = new Roster(context);
        roster.learn(stored);
        mastership = new Mastership(context, stored);
        sockets = new SocketTable(context, transport);
        packets = new PacketTable(context, ports);
        heartbeat = context.every(Context.HEARTBEAT_MILLIS);
    }

    /** When this rises, the owner passes it to the card's table, stores it, and then calls {@link #stored}. */
    public Term term() {
        return mastership.term();
    }

    public void receive(String from, Signal signal) {
        roster.heard(from, signal);
        if (signal instanceof Orders frame && mastership.admits(frame.term(), frame.link()) && link != null) {
            if (!linkUp && (frame.header().received() > 0 || frame.header().position() > 0)) {
                // A late claim has reopened the link of this card's earlier run, and the master still uses that. If
                // it is just that the link's opening frame was lost, a new link does no harm.
                mastership.dropLink();
                grant = null;
                link = null;
                return;
            }
            linkUp = true;
            served = true;
            link.receive(frame.header(), frame.orders()).forEach(this::obey);
        } else if (signal instanceof Claim claim) {
            claimed(claim);
        } else if (signal instanceof Signal.Ended) {
            mastership.ended(from);
            tick();
        } else if (signal instanceof Probe) {
            context.send(from, hello());
        }
    }

    public void happened(SocketEvent event) {
        sockets.happened(event, this::report);
    }

    /** A packet from a port, for the engines' TCP. */
    public void punted(byte[] packet) {
        if (!packets.resets(packet)) {
            punts.add(packet);
        }
    }

    /** The NP has restarted. With no master nothing need be done, since the next one fills the table anyway. */
    public void tableLost() {
        report(new Report.TableLost());
    }

    /** A grant leaves the card only when a restart could no longer forget it. */
    public void stored(Term term) {
        stored = term.after(stored) ? term : stored;
        sendGrant();
    }

    /** The cluster has found the node unreachable. */
    public void unreachable(String node) {
        roster.unreachable(node);
        if (!roster.alive(node)) {
            mastership.lost(node);
        }
        tick();
    }

    public void tick() {
        roster.tick();
        if (mastership.masterLost()) {
            sockets.closeSilent();
            packets.closeSilent(this::report);
        }
        if (heartbeat.due() || mastership.masterLost() != lostAnnounced) {
            CardHello hello = hello();
            lostAnnounced = hello.masterLost();
            context.config().nodes().keySet().stream()
                    .filter(node -> !node.equals(context.self()))
                    .forEach(node -> context.send(node, hello));
        }
    }

    public void flush() {
        sockets.report(this::report);
        punts.flush();
        Term term = mastership.term();
        if (link != null && linkUp) {
            link.flush((header, reports) ->
                    context.send(term.engine(), new Reports(term, mastership.link(), header, reports)));
        }
    }

    public RedundancyStatus redundancy() {
        return Overview.of(context, roster, hello());
    }

    private void claimed(Claim claim) {
        if (!mastership.decide(claim)) {
            return;
        }
        if (grant == null || !grant.term().equals(claim.term()) || grant.link() != claim.link()) {
            List<SocketRecord> records = new ArrayList<>(sockets.handOver());
            records.addAll(packets.handOver());
            grant = new Grant(claim.term(), claim.link(), records, awaited, !served);
            link = new Link<>(context.clock());
            punts.attach(link);
            linkUp = false;
        }
        roster.learn(claim.term());
        sendGrant();
    }

    private void sendGrant() {
        if (grant != null && !linkUp && grant.term().equals(stored)) {
            context.send(grant.term().engine(), grant);
        }
    }

    private void obey(Order order) {
        if (order instanceof Order.Await await) {
            awaited = await.peers();
        } else if (!packets.obey(order)) {
            sockets.obey(order);
        }
    }

    /** With no link a report is dropped: the next grant lists every connection as it then stands. */
    private void report(Report report) {
        if (link != null) {
            link.add(report);
        }
    }

    private CardHello hello() {
        Map<String, Integer> held = sockets.sessionsHeld();
        packets.countHolders(held);
        return new CardHello(mastership.term(), mastership.link(), mastership.masterLost(), held);
    }
}
