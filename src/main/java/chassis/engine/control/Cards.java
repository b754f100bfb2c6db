package chassis.engine.control;

import static java.util.Objects.requireNonNull;

import chassis.engine.tcp.ActiveTcp;
import chassis.engine.tcp.StateReplication;
import chassis.fabric.Context;
import chassis.redundancy.Interval;
import chassis.redundancy.Link;
import chassis.redundancy.Order;
import chassis.redundancy.Report;
import chassis.redundancy.Roster;
import chassis.redundancy.Signal.CardHello;
import chassis.redundancy.Signal.Claim;
import chassis.redundancy.Signal.Grant;
import chassis.redundancy.Signal.Orders;
import chassis.redundancy.Signal.Reports;
import chassis.redundancy.Term;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The active engine's links to the cards. It claims each card that it hears and has no link to. What a card would do for
 * a socket, the engine's own TCP does for a connection on a packet port, so an order goes to whichever it concerns.
 */
final class Cards {
    /** How long after a takeover a card that is not heard may just be late. */
    private static final long LATE_MILLIS = 2000;

    private static final class Card {
        boolean hasPorts;
        long linkId;

        @Nullable
        Link<Order> link;
        /** The link's count at the last change to a record of holders. */
        long recordsAt;
    }

    private final Context context;
    private final Term term;
    private final Roster roster;
    private final SortedMap<String, Card> cards = new TreeMap<>();
    private final Interval claims;
    private final ActiveTcp tcp;
    private final long lateUntilMillis;

    Cards(Context context, Claim won, Roster roster, StateReplication blocks) {
        this.context = context;
        tcp = new ActiveTcp(context, blocks, this::sendOverLink);
        this.roster = roster;
        term = won.term();
        lateUntilMillis = context.awakeMillis() + LATE_MILLIS;
        claims = context.every(Context.HEARTBEAT_MILLIS);
        for (String name : context.config().cards().keySet()) {
            Card card = new Card();
            card.hasPorts = !context.config().node(name).ports().isEmpty();
            card.linkId = won.link();
            cards.put(name, card);
        }
    }

    ActiveTcp tcp() {
        return tcp;
    }

    boolean linked(String name) {
        return card(name).link != null;
    }

    /** Whether the card has a link and answers. */
    boolean held(String name) {
        return linked(name) && roster.alive(name);
    }

    int heldCount() {
        return (int) cards.keySet().stream().filter(this::held).count();
    }

    /** Whether the term is young, and some card has yet to grant it. */
    boolean awaited() {
        return context.awakeMillis() < lateUntilMillis
                && !cards.keySet().stream().allMatch(this::linked);
    }

    boolean allReachableHeld() {
        return roster.cards().keySet().stream().allMatch(this::held);
    }

    /** Whether the cards that are held have every change to their records of holders. */
    boolean recordsSettled() {
        return roster.cards().keySet().stream()
                .map(this::card)
                .allMatch(card -> card.link != null && card.link.acknowledged() >= card.recordsAt);
    }

    /** Whether the grant opens a new link. */
    boolean granted(String name, Grant grant) {
        Card card = card(name);
        if (card.link != null || !grant.term().equals(term) || grant.link() != card.linkId) {
            return false;
        }
        card.link = new Link<>(context.clock());
        card.recordsAt = 0;
        return true;
    }

    /** Whether the hello shows that the card has lost its link, as a restart makes it do. */
    boolean dropped(String name, CardHello hello) {
        Card card = card(name);
        boolean sameTerm = hello.term().equals(term);
        if (card.link == null ? !sameTerm || hello.link() <= card.linkId : sameTerm && hello.link() == card.linkId) {
            return false;
        }
        card.link = null;
        card.linkId = Math.max(card.linkId, hello.link()) + 1;
        return true;
    }

    List<Report> receive(String name, Reports frame) {
        Card card = card(name);
        if (card.link == null || !frame.term().equals(term) || frame.link() != card.linkId) {
            return List.of();
        }
        return card.link.receive(frame.header(), frame.reports());
    }

    void send(String name, Order order) {
        Order rest = card(name).hasPorts ? tcp.obey(name, order) : order;
        if (rest != null) {
            sendOverLink(name, rest);
        }
    }

    void sendToAll(Order order) {
        cards.keySet().forEach(name -> send(name, order));
    }

    void flush() {
        boolean claiming = claims.due();
        cards.forEach((name, card) -> {
            if (card.link != null) {
                card.link.flush((header, orders) -> context.send(name, new Orders(term, card.linkId, header, orders)));
            } else if (claiming && roster.alive(name)) {
                context.send(name, new Claim(term, card.linkId, true, null));
            }
        });
    }

    /** With no link the order is dropped: the next grant settles every connection by its offsets. */
    private void sendOverLink(String name, Order order) {
        Card card = card(name);
        if (card.link != null) {
            long count = card.link.add(order);
            card.recordsAt = order instanceof Order.Hold ? count : card.recordsAt;
        }
    }

    private Card card(String name) {
        return requireNonNull(cards.get(name));
    }
}
