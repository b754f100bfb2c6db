package chassis.engine.rtm;

import chassis.fib.Application;
import chassis.redundancy.overlay.Host;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a card had said before it restarted. Its protocols begin with nothing, and the other cards must not lose their
 * entries for that. Each route stays until the new run has spoken of it, or until its time ends.
 */
final class Leftovers {
    private record Known(long run, CardRoutes routes) {}

    private record Leftover(String card, CardRoutes routes, long untilMillis) {
        Leftover until(long millis) {
            return millis < untilMillis ? new Leftover(card, routes, millis) : this;
        }
    }

    private final Host<CardRoutes> host;
    private final Map<String, Known> known = new HashMap<>();
    private final List<Leftover> leftovers = new ArrayList<>();

    Leftovers(Host<CardRoutes> host) {
        this.host = host;
    }

    /**
     * Notes the cards that have restarted, and returns whether the time of a leftover has ended.
     *
     * @param relearnMillis how much of its time it keeps once the new run's RIP is up
     */
    boolean follow(Collection<String> cards, long nowMillis, long keepMillis, long relearnMillis) {
        for (String card : cards) {
            Long run = host.runOf(card);
            CardRoutes routes = host.protocolFor(card);
            Known before = known.remove(card);
            if (run == null || routes == null) {
                continue;
            }
            if (before != null && before.run != run) {
                leftovers.add(0, new Leftover(card, before.routes, nowMillis + keepMillis));
            }
            if (routes.heardFrom(Application.RIP)) {
                leftovers.replaceAll(
                        leftover -> leftover.card.equals(card) ? leftover.until(nowMillis + relearnMillis) : leftover);
            }
            // What a journal alone has told may be of any age.
            if (host.inSyncAfter(card, Long.MIN_VALUE)) {
                known.put(card, new Known(run, routes));
            }
        }
        return leftovers.removeIf(leftover -> nowMillis >= leftover.untilMillis);
    }

    /** What the new runs have yet to speak of, the newest ahead. */
    List<CardRoutes> remaining() {
        for (Leftover leftover : leftovers) {
            CardRoutes successor = host.protocolFor(leftover.card);
            if (successor != null) {
                leftover.routes.giveWayTo(successor);
            }
        }
        return leftovers.stream().map(Leftover::routes).toList();
    }
}
