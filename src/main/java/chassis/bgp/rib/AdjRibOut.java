package chassis.bgp.rib;

import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.TableDigest;
import chassis.bgp.wire.Update;
import chassis.net.IntColumn;
import chassis.net.Interner;
import chassis.net.PrefixIndex;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What one session has been sent. The active engine fills it as it writes, and a standby by reading what was written. */
public final class AdjRibOut implements RouteSet {
    private final Rib rib;
    /** The attributes' id, negated while the peer has asked to be sent the route again. */
    private final IntColumn sent = new IntColumn();

    private final LazyDigest digest;
    private int size;

    public AdjRibOut(Rib rib) {
        this.rib = rib;
        digest = new LazyDigest(rib.prefixes(), this);
    }

    @Override
    public PrefixIndex prefixes() {
        return rib.prefixes();
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public @Nullable PathAttributes route(int prefixId) {
        int id = Math.abs(sent.get(prefixId));
        return id == Interner.NONE ? null : rib.attributes().get(id);
    }

    @Override
    public void apply(Update update) {
        rib.read(update, prefix -> set(prefix, Interner.NONE), attributeId -> prefix -> set(prefix, attributeId));
    }

    @Override
    public TableDigest digest() {
        return digest.get();
    }

    /** Forgets the routes in these buckets of the {@link TableDigest}, so that they are sent again. */
    public void forget(BitSet buckets) {
        for (int prefix = 0; !buckets.isEmpty() && prefix < rib.prefixes().limit(); prefix++) {
            if (!holds(prefix, Interner.NONE) && buckets.get(digest.bucket(prefix))) {
                set(prefix, Interner.NONE);
            }
        }
    }

    /** Forgets every route. */
    public void close() {
        for (int prefix = 0; size > 0; prefix++) {
            if (!holds(prefix, Interner.NONE)) {
                set(prefix, Interner.NONE);
            }
        }
    }

    boolean holds(int prefix, int attributeId) {
        return sent.get(prefix) == attributeId;
    }

    /** Makes every route differ from what is wanted, so that it is sent again. */
    void doubtAll() {
        for (int prefix = 0; prefix < rib.prefixes().limit(); prefix++) {
            if (sent.get(prefix) > 0) {
                sent.set(prefix, -sent.get(prefix));
            }
        }
    }

    void set(int prefix, int attributeId) {
        if (digest.kept()) {
            digest.changing(
                    prefix,
                    attributeId == Interner.NONE ? null : rib.attributes().get(attributeId));
        }
        int replaced = Math.abs(sent.get(prefix));
        sent.set(prefix, attributeId);
        if (attributeId != Interner.NONE) {
            rib.attributes().retain(attributeId);
            rib.prefixes().retain(prefix);
            size++;
        }
        if (replaced != Interner.NONE) {
            rib.attributes().release(replaced);
            rib.prefixes().release(prefix);
            size--;
        }
    }
}
