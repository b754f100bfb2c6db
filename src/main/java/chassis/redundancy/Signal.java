package chassis.redundancy;

import chassis.fib.Application;
import chassis.fib.RouteBatch;
import chassis.redundancy.overlay.CardMessage;
import chassis.redundancy.overlay.EngineMessage;
import chassis.redundancy.overlay.Lease;
import chassis.redundancy.overlay.Protocol;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Everything that the state machines of different nodes say to each other. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface Signal {
    /**
     * An engine's heartbeat, to every node.
     *
     * @param term its own if it is active, else the highest that it knows of
     * @param cardsHeld how many cards obey it and answer
     * @param successor the engine that it has yielded that term to
     */
    record EngineHello(
            boolean active,
            Term term,
            Rank rank,
            int cardsHeld,
            @Nullable String successor) implements Signal {}

    /**
     * A card's heartbeat, to every node.
     *
     * @param link the link that it has granted within the term; zero for none
     * @param sessionsHeld for each engine, how many connections name it as a holder
     */
    record CardHello(Term term, long link, boolean masterLost, Map<String, Integer> sessionsHeld) implements Signal {}

    /**
     * A node's source routes, to a neighbour.
     *
     * @param paths each from the sender's next hop to the node that it reaches
     */
    record Advertisement(List<List<String>> paths, long timeToLiveMillis) implements Signal {}

    /** The engine's process has ended. Each node says this to itself on that engine's behalf. */
    record Ended() implements Signal {}

    /** Asks a silent node for a hello. */
    record Probe() implements Signal {}

    record Nomination(long round, Rank rank) implements Signal {}

    record Vote(long round, boolean approved) implements Signal {}

    /**
     * Asks a card to obey the sender, over a new link.
     *
     * @param link rises with each new link in a term
     * @param established whether some card has granted this term already
     * @param yielded the term that was handed to the sender
     */
    record Claim(
            Term term,
            long link,
            boolean established,
            @Nullable Term yielded) implements Signal {}

    /**
     * The card obeys, and hands its connections over.
     *
     * @param fresh whether it has had no master since it started, and so has forwarded nothing
     */
    record Grant(Term term, long link, List<SocketRecord> connections, List<String> awaited, boolean fresh)
            implements Signal {}

    record Orders(Term term, long link, Link.Header header, List<Order> orders) implements Signal {}

    record Reports(Term term, long link, Link.Header header, List<Report> reports) implements Signal {}

    /**
     * A standby asks for the log after its position.
     *
     * @param attempt names this request and all that follows from it
     */
    record Follow(Term term, long attempt, Position position) implements Signal {}

    /** The log goes on from this position: the standby's own, or else one at which it starts with nothing. */
    record Welcome(long attempt, boolean continued, Position position) implements Signal {}

    /** The active engine no longer has what the standby lacks. */
    record Dismissal(long attempt) implements Signal {}

    /**
     * One entry of the log.
     *
     * @param term the sender's; the entry may be older
     * @param onward the rest of the ring
     */
    record Append(Term term, LogEntry entry, List<String> onward) implements Signal {}

    /**
     * The standby holds the log up to this number.
     *
     * @param gap asks for the entries after it again
     * @param complete whether every session that it holds is listed, or just those that changed
     */
    record Ack(long attempt, long sequence, boolean gap, boolean complete, List<MirrorReport> sessions)
            implements Signal {}

    record ToProtocol(Protocol protocol, CardMessage message) implements Signal {}

    record FromProtocol(Protocol protocol, EngineMessage message) implements Signal {}

    /**
     * From BGP to an RTM.
     *
     * @param stream rises within the term each time that the table starts again from nothing
     * @param number from 1 within a stream
     * @param live false for a table that is being sent again, which goes behind live changes
     */
    record Feed(Term term, long stream, long number, List<RouteBatch> routes, boolean live, State state)
            implements Signal {

        /**
         * How things stand after the batch.
         *
         * @param ask the last one that BGP has had from this RTM
         * @param cards those whose sessions BGP has accounted for
         * @param current whether every route that the RTM has is still true
         * @param drained whether the RTM also has every route
         * @param settled whether BGP waits for no peer's table
         */
        public record State(long ask, Set<String> cards, boolean current, boolean drained, boolean settled) {}
    }

    /**
     * The RTM has the stream up to this number.
     *
     * @param ask rises when it takes a card over
     * @param serving whether it is the active RTM of any card
     */
    record FeedAck(Term term, long stream, long number, long ask, boolean serving) implements Signal {}

    /**
     * From the RTM to a card's table.
     *
     * @param number from 1 within the lease
     * @param begun the applications that start a new incarnation ahead of these routes, each with its engine
     * @param converged the applications that have now sent all their routes
     */
    record Download(
            Lease lease, long number, Map<Application, String> begun, List<Part> parts, List<Application> converged)
            implements Signal {

        /**
         * One application's routes, or with no application, prefixes to remove.
         *
         * @param yielding whether a prefix for which the card has a BGP entry is left alone
         */
        public record Part(@Nullable Application application, RouteBatch routes, boolean yielding) {}
    }

    record DownloadAck(Lease lease, long number) implements Signal {}

    /** Forwarded IP packets, each with the port of the receiving card that it leaves by, and a train's size of segments. */
    record Transit(long number, List<String> ports, List<byte[]> packets, List<Integer> segmentBytes)
            implements Signal {}

    record TransitAck(long number) implements Signal {}
}
