package chassis.bgp.wire;

import chassis.bgp.wire.AttributeType.Flags;
import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.IpAddress;
import it.unimi.dsi.fastutil.HashCommon;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The attributes of a route in canonical form. The next hop stands apart, because each family carries it its own way. */
public final class PathAttributes {
    /** The most that a route may have in canonical form, which leaves room for its message and a longer path. */
    public static final int MAX_BYTES = 65_000;

    private static final long DEFAULT_LOCAL_PREF = 100;
    private static final List<Origin> ORIGINS = List.of(Origin.values());

    /** Random, so that a peer cannot choose attributes that collide. */
    private static final long SALT = ThreadLocalRandom.current().nextLong();

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private final byte[] bytes;

    /** The next hop, in place: an object of its own would be a third more for the collector to move. */
    private final Family family;

    private final long nextHopHigh;
    private final long nextHopLow;
    private final int hash;
    /** Made on demand. Two threads that race make the same. */
    private volatile long fingerprint;

    /** Likewise. */
    private volatile long merit;

    PathAttributes(byte[] bytes, IpAddress nextHop) {
        this.bytes = bytes;
        family = nextHop.family();
        nextHopHigh = nextHop.high();
        nextHopLow = nextHop.low();
        long mixed = HashCommon.mix(HashCommon.mix(SALT + nextHop.high()) + nextHop.low());
        int at = 0;
        for (; at + Long.BYTES < bytes.length; at += Long.BYTES) {
            mixed = HashCommon.mix(mixed + (long) WORDS.get(bytes, at));
        }
        hash = (int) HashCommon.mix(mixed + Bytes.leftAligned(bytes, at, bytes.length - at));
    }

    /** The least that a route has: an origin of IGP, a path and a next hop. */
    public static PathAttributes of(IpAddress nextHop, long... asPath) {
        return new AttributeList()
                .put(AttributeType.ORIGIN, (byte) 0)
                .put(AttributeType.AS_PATH, AsPath.sequence(asPath))
                .build(nextHop);
    }

    /** A route of this router's own: its path is empty, and its next hop is unspecified until it is sent. */
    public static PathAttributes originated(Family family, Origin origin) {
        return new AttributeList()
                .put(AttributeType.ORIGIN, (byte) ORIGINS.indexOf(origin))
                .put(AttributeType.AS_PATH)
                .build(new IpAddress(family, 0, 0));
    }

    public IpAddress nextHop() {
        return new IpAddress(family, nextHopHigh, nextHopLow);
    }

    public Origin origin() {
        return ORIGINS.get(bytes[AttributeList.valueStart(bytes, find(AttributeType.ORIGIN))]);
    }

    public byte[] asPath() {
        return value(find(AttributeType.AS_PATH));
    }

    /** The length that best-path selection compares. */
    public int asPathLength() {
        int at = find(AttributeType.AS_PATH);
        return AsPath.length(bytes, AttributeList.valueStart(bytes, at), AttributeList.valueEnd(bytes, at));
    }

    /** Zero if there is none (RFC 4271, 9.1.2.2). */
    public long med() {
        return number(AttributeType.MULTI_EXIT_DISC, 0);
    }

    public long localPref() {
        return number(AttributeType.LOCAL_PREF, DEFAULT_LOCAL_PREF);
    }

    /** Local preference, then a shorter path, then a lower origin, as one positive number of which more is better. */
    public long merit() {
        long known = merit;
        if (known == 0) {
            known = localPref() << 24 | (0xffffL - asPathLength()) << 8 | (0xff - ORIGINS.indexOf(origin()));
            merit = known;
        }
        return known;
    }

    public int[] communities() {
        int at = find(AttributeType.COMMUNITIES);
        if (at < 0) {
            return new int[0];
        }
        int start = AttributeList.valueStart(bytes, at);
        int[] communities = new int[(AttributeList.valueEnd(bytes, at) - start) / 4];
        for (int i = 0; i < communities.length; i++) {
            communities[i] = (int) Bytes.u32(bytes, start + 4 * i);
        }
        return communities;
    }

    /** A copy of one attribute's value, if it is there. */
    public byte @Nullable [] get(AttributeType type) {
        int at = find(type);
        return at < 0 ? null : value(at);
    }

    /** A copy to change. */
    public AttributeList edit() {
        AttributeList list = new AttributeList();
        for (int at = 0; at < bytes.length; at = AttributeList.valueEnd(bytes, at)) {
            list.put(
                    Bytes.u8(bytes, at) & ~Flags.EXTENDED_LENGTH,
                    Bytes.u8(bytes, at + 1),
                    bytes,
                    AttributeList.valueStart(bytes, at),
                    AttributeList.valueEnd(bytes, at));
        }
        return list;
    }

    /** The attributes as an UPDATE has them. An IPv6 next hop is left for MP_REACH_NLRI. */
    public byte[] encode(boolean fourByteAs) {
        byte[] wire = fourByteAs ? bytes : TwoByteAs.narrow(edit()).encode();
        if (family != Family.IPV4) {
            return wire;
        }
        int afterPath = AttributeList.valueEnd(wire, AttributeList.valueEnd(wire, 0));
        ByteWriter out = new ByteWriter(wire.length + 7).bytes(wire, 0, afterPath);
        AttributeList.writeHead(out, Flags.WELL_KNOWN, AttributeType.NEXT_HOP.code(), 4);
        return out.u32(nextHopHigh >>> 32).bytes(wire, afterPath, wire.length).finish();
    }

    /** The 64-bit FNV-1a hash of the canonical attributes followed by the next hop. */
    long fingerprint() {
        long sum = fingerprint;
        if (sum == 0) {
            sum = 0xcbf29ce484222325L;
            for (byte next :
                    new ByteWriter().bytes(bytes).bytes(nextHop().toBytes()).toArray()) {
                sum = (sum ^ (next & 0xff)) * 0x100000001b3L;
            }
            fingerprint = sum;
        }
        return sum;
    }

    /** The length of the canonical form. */
    public int size() {
        return bytes.length;
    }

    private long number(AttributeType type, long absent) {
        int at = find(type);
        return at < 0 ? absent : Bytes.u32(bytes, AttributeList.valueStart(bytes, at));
    }

    private byte[] value(int at) {
        return Arrays.copyOfRange(bytes, AttributeList.valueStart(bytes, at), AttributeList.valueEnd(bytes, at));
    }

    private int find(AttributeType type) {
        for (int at = 0; at < bytes.length; at = AttributeList.valueEnd(bytes, at)) {
            if (Bytes.u8(bytes, at + 1) == type.code()) {
                return at;
            }
        }
        return -1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (this == other) {
            return true;
        }
        return other instanceof PathAttributes that
                && hash == that.hash
                && Arrays.equals(bytes, that.bytes)
                && nextHopHigh == that.nextHopHigh
                && nextHopLow == that.nextHopLow
                && family == that.family;
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return "via " + nextHop() + " path " + AsPath.format(asPath());
    }
}
