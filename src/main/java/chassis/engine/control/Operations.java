package chassis.engine.control;

import chassis.fabric.Answer;
import chassis.fabric.Context;
import chassis.fabric.Question;
import chassis.fabric.status.Clearing;
import chassis.fabric.status.Overview;
import chassis.fabric.status.PeerDetails;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.RibPage;
import chassis.fabric.status.RouteListing;
import chassis.fabric.status.SessionStatus;
import chassis.fabric.status.TcpStatus;
import chassis.fabric.status.UnavailableException;
import chassis.net.Prefix;
import chassis.redundancy.Direction;
import chassis.redundancy.Roster;
import chassis.redundancy.Signal.EngineHello;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers an operator's questions to an engine, and carries out the orders among them. Most need the active role. */
public final class Operations {
    private final Context context;
    private final Roster roster;
    private final Supplier<Role> role;
    private final Supplier<EngineHello> hello;

    Operations(Context context, Roster roster, Supplier<Role> role, Supplier<EngineHello> hello) {
        this.context = context;
        this.roster = roster;
        this.role = role;
        this.hello = hello;
    }

    public Answer answer(Question question) {
        try {
            if (question instanceof Question.Sessions) {
                return new Answer.Sessions(sessions());
            } else if (question instanceof Question.LowestRoutes lowest) {
                return new Answer.Routes(routes(lowest.limit()));
            } else if (question instanceof Question.StaleRoutes stale) {
                return new Answer.Routes(staleRoutes(stale.limit()));
            } else if (question instanceof Question.Clear clear) {
                clear(clear.peer(), clear.how(), clear.message());
                return new Answer.Done();
            } else if (question instanceof Question.PeerDetail detail) {
                return new Answer.PeerDetail(peer(detail.peer()));
            } else if (question instanceof Question.PeerRoutes routes) {
                Direction direction = routes.advertised() ? Direction.SEND : Direction.RECEIVE;
                return new Answer.Routes(peerRoutes(routes.peer(), direction, routes.after(), routes.limit()));
            } else if (question instanceof Question.RibWalk walk) {
                return new Answer.RibWalk(ribPage(walk.cursor()));
            } else if (question instanceof Question.Paths paths) {
                return new Answer.Routes(routes(paths.prefix(), paths.longestMatch()));
            } else if (question instanceof Question.Tcp) {
                return new Answer.Tcp(tcp());
            } else if (question instanceof Question.Switchover switchover) {
                return new Answer.Successor(switchover(switchover.to()));
            } else if (question instanceof Question.Redundancy) {
                return new Answer.Redundancy(redundancy());
            }
            return new Answer.Refusal(context.self() + " is an engine, and has no forwarding table");
        } catch (UnavailableException e) {
            return new Answer.Refusal(String.valueOf(e.getMessage()));
        }
    }

    TcpStatus tcp() {
        return requireActive().tcpStatus();
    }

    /** Clears a peer on request. The message, which may be empty, goes with a reset (RFC 9003). */
    void clear(String peer, Clearing how, String message) {
        requireActive().speaker().clear(peer, how, message);
    }

    /** Begins a planned switchover, and returns the successor. */
    String switchover(@Nullable String to) {
        return requireActive().handOver(to);
    }

    RedundancyStatus redundancy() {
        RedundancyStatus seen = Overview.of(context, roster, hello.get());
        return role.get() instanceof Active active ? active.status().refine(seen) : seen;
    }

    Map<String, SessionStatus> sessions() {
        return requireActive().status().sessions();
    }

    RouteListing routes(int limit) {
        return RouteReport.lowest(replica().ribs(), limit);
    }

    RouteListing staleRoutes(int limit) {
        return RouteReport.stale(replica().ribs(), limit);
    }

    RouteListing routes(Prefix prefix, boolean longestMatch) {
        return RouteReport.paths(replica().ribs(), prefix, longestMatch);
    }

    PeerDetails peer(String name) {
        return requireActive().status().details(name);
    }

    /** The routes that a peer has sent or been sent, in order of prefix, from behind {@code after}. */
    RouteListing peerRoutes(String peer, Direction direction, @Nullable Prefix after, int limit) {
        Connection tables = requireActive().speaker().peer(peer).tables();
        boolean ended = tables != null && direction == Direction.SEND && !tables.established();
        return RouteReport.exchanged(replica().ribs(), ended ? null : tables, direction, after, limit);
    }

    RibPage ribPage(long cursor) {
        return RibWalk.page(replica(), requireActive().term().epoch(), cursor);
    }

    private Active requireActive() {
        if (role.get() instanceof Active active) {
            return active;
        }
        throw new UnavailableException(context.self() + " is no longer the active engine; try again");
    }

    private Replica replica() {
        return role.get().replica();
    }
}
