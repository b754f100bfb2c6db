package chassis.bgp.policy;

import chassis.bgp.wire.PathAttributes;
import chassis.net.Prefix;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Rules that accept, reject and change routes, tried in order. It is an immutable value: two readings of one
 * configuration are equal, and {@link #toString} differs whenever the content does, on any JVM.
 */
public final class Policy {
    public static final Policy ALL = new Policy("all", List.of(), true);
    public static final Policy NONE = new Policy("none", List.of(), false);

    private final String name;
    private final List<Rule> rules;
    private final boolean acceptsRest;
    private final boolean dependsOnPrefix;
    private final int hash;

    /** @param acceptsRest what becomes of a route that no rule accepts or rejects */
    public Policy(String name, List<Rule> rules, boolean acceptsRest) {
        this.name = name;
        this.rules = List.copyOf(rules);
        this.acceptsRest = acceptsRest;
        dependsOnPrefix = rules.stream().anyMatch(rule -> rule.condition().dependsOnPrefix());
        hash = Objects.hash(name, rules, acceptsRest);
    }

    public String name() {
        return name;
    }

    /** If not, routes with equal attributes fare alike, and {@link #apply(PathAttributes)} judges them all at once. */
    public boolean dependsOnPrefix() {
        return dependsOnPrefix;
    }

    /** For a policy that does not depend on the prefix. */
    public @Nullable PathAttributes apply(PathAttributes attributes) {
        return apply(null, attributes);
    }

    /**
     * The route's new attributes, which are the same object if nothing set any, or null if it is rejected.
     *
     * @param prefix may be null unless the policy depends on it
     */
    public @Nullable PathAttributes apply(@Nullable Prefix prefix, PathAttributes attributes) {
        if (prefix == null && dependsOnPrefix) {
            throw new IllegalStateException("the policy " + name + " depends on the prefix");
        }
        PathAttributes route = attributes;
        for (int i = 0; i < rules.size(); i++) {
            Rule rule = rules.get(i);
            if (rule.condition().holds(prefix, route)) {
                route = rule.action() == Rule.Action.REJECT
                        ? null
                        : rule.edits().apply(route);
                if (route == null || rule.action() == Rule.Action.ACCEPT) {
                    return route;
                }
            }
        }
        return acceptsRest ? route : null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof Policy that
                        && hash == that.hash
                        && name.equals(that.name)
                        && acceptsRest == that.acceptsRest
                        && rules.equals(that.rules));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return equals(ALL) || equals(NONE) ? name : name + rules + (acceptsRest ? " else accept" : " else reject");
    }
}
