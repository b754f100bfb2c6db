package chassis.bgp.policy;

import chassis.bgp.policy.CommunityPattern.Kind;
import chassis.bgp.wire.AsPath;
import chassis.bgp.wire.AttributeList;
import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.net.ByteWriter;
import chassis.net.IpAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a rule sets.
 *
 * @param nextHops at most one of each family; a route takes the one of its own next hop's family
 * @param prepends in the order in which they will stand in the path
 * @param removed taken out before {@code added} are put in
 */
public record Edits(
        @Nullable Long localPref,
        @Nullable Long med,
        List<IpAddress> nextHops,
        List<Long> prepends,
        List<CommunityPattern> removed,
        List<CommunityPattern> added) {
    public static final Edits NOTHING = new Edits(null, null, List.of(), List.of(), List.of(), List.of());

    private static final int LONGEST_ATTRIBUTE = 0xffff;
    private static final List<Kind> KINDS = List.of(Kind.values());

    /** Null if an attribute would outgrow its length field, so that no message could carry the route. */
    @Nullable
    PathAttributes apply(PathAttributes route) {
        if (equals(NOTHING)) {
            return route;
        }
        AttributeList list = route.edit();
        if (localPref != null) {
            list.put(AttributeType.LOCAL_PREF, new ByteWriter(4).u32(localPref).toArray());
        }
        if (med != null) {
            list.put(AttributeType.MULTI_EXIT_DISC, new ByteWriter(4).u32(med).toArray());
        }
        if (!prepends.isEmpty()) {
            byte[] path = route.asPath();
            for (int i = prepends.size() - 1; i >= 0; i--) {
                path = AsPath.prepend(path, prepends.get(i));
            }
            if (path.length > LONGEST_ATTRIBUTE) {
                return null;
            }
            list.put(AttributeType.AS_PATH, path);
        }
        if (!removed.isEmpty() || !added.isEmpty()) {
            for (Kind kind : KINDS) {
                if (!editCommunities(list, kind)) {
                    return null;
                }
            }
        }
        return list.build(nextHop(route.nextHop()));
    }

    private IpAddress nextHop(IpAddress old) {
        for (IpAddress nextHop : nextHops) {
            if (nextHop.family() == old.family()) {
                return nextHop;
            }
        }
        return old;
    }

    /** Whether the result fits in an attribute. */
    private boolean editCommunities(AttributeList list, Kind kind) {
        byte[] old = list.get(kind.attribute());
        ByteWriter kept = new ByteWriter();
        for (int at = 0; old != null && at < old.length; at += kind.size()) {
            if (!isRemoved(kind, old, at)) {
                kept.bytes(old, at, at + kind.size());
            }
        }
        for (CommunityPattern community : added) {
            if (community.kind() == kind && !community.matchesAny(kept.toArray())) {
                community.write(kept);
            }
        }
        if (kept.size() == 0) {
            list.remove(kind.attribute());
        } else if (old == null) {
            list.put(kind.attribute(), kept.toArray());
        } else {
            list.replace(kind.attribute(), kept.toArray());
        }
        return kept.size() <= LONGEST_ATTRIBUTE;
    }

    private boolean isRemoved(Kind kind, byte[] communities, int at) {
        for (CommunityPattern pattern : removed) {
            if (pattern.kind() == kind && pattern.matches(communities, at)) {
                return true;
            }
        }
        return false;
    }
}
