package chassis.rip;

import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.net.Prefix;
import chassis.rip.Route.Learned;
import chassis.rip.Route.Offered;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The routing database with its two timers (RFC 2453, 3.8). Its content does not depend on when they are looked at. */
final class Database {
    private final NavigableMap<Prefix, Route> routes = new TreeMap<>();
    private final Set<Prefix> unreported = new TreeSet<>();
    private final Tally tally;
    private final Consumer<Prefix> trigger;
    private RipSettings settings;
    private int offers;

    /** No timer ends before this. */
    private long earliestMillis;

    /** The trigger is told of each destination that is now advertised differently. */
    Database(RipSettings settings, Tally tally, Consumer<Prefix> trigger) {
        this.settings = settings;
        this.tally = tally;
        this.trigger = trigger;
    }

    void configure(RipSettings next) {
        settings = next;
        earliestMillis = 0;
    }

    NavigableMap<Prefix, Route> routes() {
        return Collections.unmodifiableNavigableMap(routes);
    }

    Route get(Prefix prefix) {
        return routes.getOrDefault(prefix, Route.NONE);
    }

    /** Section 3.9.2, with its heuristic for an equal metric. */
    void hear(Prefix prefix, Learned heard) {
        Route route = get(prefix);
        Learned held = route.learned();
        long nowMillis = heard.heardMillis();
        if (heard.metric() == RipSettings.INFINITY) {
            if (held != null && held.sameSource(heard)) {
                put(prefix, route.with(null), nowMillis);
            }
        } else if (route.attachedCost() == 0 && (held == null ? admit(prefix) : replaces(heard, held))) {
            put(prefix, route.with(heard), nowMillis);
        }
    }

    void forget(Predicate<Learned> which, long nowMillis) {
        for (Prefix prefix : select(route -> route.learned() != null && which.test(route.learned()))) {
            put(prefix, get(prefix).with(null), nowMillis);
        }
    }

    void offer(Prefix prefix, @Nullable Offered offered, long nowMillis) {
        Route route = get(prefix);
        if (offered != null && route.offered() == null) {
            if (offers >= RipSettings.MAX_REDISTRIBUTED) {
                refuse(prefix, RipSettings.MAX_REDISTRIBUTED + " redistributed routes");
                return;
            }
            if (!admit(prefix)) {
                return;
            }
        }
        put(prefix, route.offering(offered), nowMillis);
    }

    /** Takes the networks of RIP's own interfaces, with their costs. */
    void attach(Map<Prefix, Integer> costs, long nowMillis) {
        Set<Prefix> prefixes = new TreeSet<>(costs.keySet());
        prefixes.addAll(select(route -> route.attachedCost() > 0));
        for (Prefix prefix : prefixes) {
            put(prefix, get(prefix).attached(costs.getOrDefault(prefix, 0)), nowMillis);
        }
    }

    List<Prefix> select(Predicate<Route> which) {
        return routes.entrySet().stream()
                .filter(entry -> which.test(entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }

    void expire(long nowMillis) {
        if (nowMillis < earliestMillis) {
            return;
        }
        for (Prefix prefix : select(route -> deadline(route) <= nowMillis)) {
            Route route = get(prefix);
            if (route.learned() != null) {
                tally.count(Counter.ROUTES_EXPIRED);
                put(prefix, route.with(null), deadline(route));
            }
            if (deadline(get(prefix)) <= nowMillis) {
                routes.remove(prefix);
            }
        }
        earliestMillis =
                routes.values().stream().mapToLong(this::deadline).min().orElse(Long.MAX_VALUE);
    }

    /** When the route times out or, if it is unreachable, is collected. */
    long deadline(Route route) {
        Learned learned = route.learned();
        if (learned != null) {
            return learned.heardMillis() + settings.timeout().toMillis();
        }
        return route.reachable()
                ? Long.MAX_VALUE
                : route.lostMillis() + settings.garbage().toMillis();
    }

    /** Gives the RTM the learned routes that changed, or all of them. */
    void report(boolean whole, Effects effects) {
        List<LocalRoute> present = new ArrayList<>();
        List<Prefix> gone = new ArrayList<>();
        for (Prefix prefix : whole ? routes.keySet() : unreported) {
            Learned learned = get(prefix).learned();
            if (learned != null) {
                present.add(new LocalRoute(Application.RIP, prefix, learned.nextHop(), learned.metric()));
            } else if (!whole) {
                gone.add(prefix);
            }
        }
        if (whole || !unreported.isEmpty()) {
            unreported.clear();
            effects.install(whole, present, gone);
        }
    }

    void restore(Prefix prefix, Route route) {
        routes.put(prefix, route);
        offers += route.offered() == null ? 0 : 1;
        earliestMillis = 0;
    }

    private boolean replaces(Learned heard, Learned held) {
        boolean fading =
                heard.heardMillis() - held.heardMillis() >= settings.timeout().toMillis() / 2;
        return heard.sameSource(held) || heard.metric() < held.metric() || (heard.metric() == held.metric() && fading);
    }

    private boolean admit(Prefix prefix) {
        if (routes.size() < RipSettings.MAX_ROUTES || routes.containsKey(prefix)) {
            return true;
        }
        refuse(prefix, RipSettings.MAX_ROUTES + " routes");
        return false;
    }

    private void refuse(Prefix prefix, String limit) {
        tally.problem(Counter.ROUTES_REFUSED, "refused " + prefix + " at the limit of " + limit);
    }

    private void put(Prefix prefix, Route wanted, long nowMillis) {
        Route old = get(prefix);
        if (!old.reachable() && !wanted.reachable()) {
            return;
        }
        Route route = wanted.reachable() ? wanted : new Route(0, null, null, nowMillis);
        routes.put(prefix, route);
        earliestMillis = Math.min(earliestMillis, deadline(route));
        offers += (route.offered() == null ? 0 : 1) - (old.offered() == null ? 0 : 1);
        if (differ(old.learned(), route.learned())) {
            unreported.add(prefix);
        }
        if (differ(old.relayed(), route.relayed())
                || old.attachedCost() != route.attachedCost()
                || !Objects.equals(old.offered(), route.offered())) {
            trigger.accept(prefix);
        }
    }

    private static boolean differ(@Nullable Learned one, @Nullable Learned other) {
        return one == null ? other != null : !one.sameRoute(other);
    }
}
