package chassis.bgp.policy;

import static java.util.Objects.requireNonNull;

import chassis.bgp.wire.PathAttributes;
import chassis.net.Prefix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a rule asks of a route. */
public sealed interface Condition {
    /** The prefix may be null unless the condition depends on it. */
    boolean holds(@Nullable Prefix prefix, PathAttributes route);

    default boolean dependsOnPrefix() {
        return false;
    }

    /** Holds for every route if it has no parts. */
    record AllOf(List<Condition> parts) implements Condition {
        @Override
        public boolean holds(@Nullable Prefix prefix, PathAttributes route) {
            for (Condition part : parts) {
                if (!part.holds(prefix, route)) {
                    return false;
                }
            }
            return true;
        }

        @Override
        public boolean dependsOnPrefix() {
            return parts.stream().anyMatch(Condition::dependsOnPrefix);
        }
    }

    record AnyOf(List<Condition> parts) implements Condition {
        @Override
        public boolean holds(@Nullable Prefix prefix, PathAttributes route) {
            for (Condition part : parts) {
                if (part.holds(prefix, route)) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public boolean dependsOnPrefix() {
            return parts.stream().anyMatch(Condition::dependsOnPrefix);
        }
    }

    record Not(Condition part) implements Condition {
        @Override
        public boolean holds(@Nullable Prefix prefix, PathAttributes route) {
            return !part.holds(prefix, route);
        }

        @Override
        public boolean dependsOnPrefix() {
            return part.dependsOnPrefix();
        }
    }

    record PrefixIn(PrefixSet set) implements Condition {
        @Override
        public boolean holds(@Nullable Prefix prefix, PathAttributes route) {
            return set.matches(requireNonNull(prefix));
        }

        @Override
        public boolean dependsOnPrefix() {
            return true;
        }
    }

    record PathMatches(PathExpression expression) implements Condition {
        @Override
        public boolean holds(@Nullable Prefix prefix, PathAttributes route) {
            return expression.matches(route.asPath());
        }
    }

    /** The route has a community that one of the patterns matches. */
    record HasCommunity(List<CommunityPattern> patterns) implements Condition {
        @Override
        public boolean holds(@Nullable Prefix prefix, PathAttributes route) {
            for (CommunityPattern pattern : patterns) {
                byte[] communities = route.get(pattern.kind().attribute());
                if (communities != null && pattern.matchesAny(communities)) {
                    return true;
                }
            }
            return false;
        }
    }
}
