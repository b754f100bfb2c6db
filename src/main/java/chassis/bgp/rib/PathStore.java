package chassis.bgp.rib;

import chassis.net.IntColumn;
import chassis.net.Interner;

/** A linked list of paths for each prefix, in columns. A path is a neighbour, its attributes, and its {@link Admission}. */
final class PathStore {
    static final int NONE = 0;
    private static final int USABLE = 1;
    private static final int STALE = 2;

    private final IntColumn heads = new IntColumn();
    private final IntColumn next = new IntColumn();
    /** The neighbour's id, shifted left over the bits for usable and stale. */
    private final IntColumn origins = new IntColumn();

    private final IntColumn attributes = new IntColumn();

    /** These two take no memory until a policy changes a route, or a next hop is resolved. */
    private final IntColumn changed = new IntColumn();

    private final IntColumn reaches = new IntColumn();
    private int free = NONE;
    private int highest = NONE;

    int head(int prefix) {
        return heads.get(prefix);
    }

    int next(int path) {
        return next.get(path);
    }

    int neighbour(int path) {
        return origins.get(path) >>> 2;
    }

    boolean usable(int path) {
        return (origins.get(path) & USABLE) != 0;
    }

    boolean stale(int path) {
        return (origins.get(path) & STALE) != 0;
    }

    void stale(int path, boolean isStale) {
        origins.set(path, (origins.get(path) & ~STALE) | (isStale ? STALE : 0));
    }

    int attributes(int path) {
        return attributes.get(path);
    }

    /** What the import policy has made of the attributes; none if it has changed nothing. */
    int changed(int path) {
        return changed.get(path);
    }

    /** The attributes that count in the decision. */
    int imported(int path) {
        int id = changed.get(path);
        return id == Interner.NONE ? attributes.get(path) : id;
    }

    int reach(int path) {
        return reaches.get(path);
    }

    int find(int prefix, int neighbour) {
        int path = head(prefix);
        while (path != NONE && neighbour(path) != neighbour) {
            path = next(path);
        }
        return path;
    }

    int add(int prefix) {
        int path = free;
        if (path == NONE) {
            path = ++highest;
        } else {
            free = next(path);
        }
        attributes.set(path, Interner.NONE);
        link(prefix, path);
        return path;
    }

    void set(int path, int neighbour, int attributeId, boolean usable) {
        origins.set(path, neighbour << 2 | (usable ? USABLE : 0));
        attributes.set(path, attributeId);
    }

    void admit(int path, boolean usable, int changedId, int reachId) {
        origins.set(path, (origins.get(path) & ~USABLE) | (usable ? USABLE : 0));
        if (changed.get(path) != changedId) {
            changed.set(path, changedId);
        }
        if (reaches.get(path) != reachId) {
            reaches.set(path, reachId);
        }
    }

    void remove(int prefix, int path) {
        unlink(prefix, path);
        next.set(path, free);
        free = path;
    }

    void moveToHead(int prefix, int path) {
        unlink(prefix, path);
        link(prefix, path);
    }

    private void link(int prefix, int path) {
        next.set(path, head(prefix));
        heads.set(prefix, path);
    }

    private void unlink(int prefix, int path) {
        int before = head(prefix);
        if (before == path) {
            heads.set(prefix, next(path));
            return;
        }
        while (next(before) != path) {
            before = next(before);
        }
        next.set(before, next(path));
    }
}
