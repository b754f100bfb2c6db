package chassis.tcp;

import chassis.net.ByteWriter;
import chassis.tcp.Segment.Options;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Initial sequence numbers that nobody without the secret can predict (RFC 6528), and SYN cookies (RFC 4987, 3.6). */
final class InitialSequences {
    private static final long COOKIE_PERIOD_MILLIS = 64_000;
    private static final int[] COOKIE_MSS = {Handshake.SMALLEST_MSS, 536, 1220, 1360, 1440, 1460, 4312, 8940};
    private static final int UNSCALED = 15;

    private final HashFunction keyed;
    private long cookiesUntilMillis = Long.MIN_VALUE;

    InitialSequences(Random secrets) {
        keyed = Hashing.sipHash24(secrets.nextLong(), secrets.nextLong());
    }

    /** It rises by one every four microseconds. */
    int next(Flow flow, long nowMillis) {
        return hash(flow, new ByteWriter()) + (int) (nowMillis * 250);
    }

    /** A number that carries the SYN's options in its lowest byte, so that nothing need be kept until the ACK. */
    int cookie(Flow flow, Segment syn, long nowMillis) {
        cookiesUntilMillis = nowMillis + COOKIE_PERIOD_MILLIS;
        Options offered = syn.options();
        int mss = COOKIE_MSS.length - 1;
        while (COOKIE_MSS[mss] > Handshake.mss(flow, offered)) {
            mss--;
        }
        int scale = offered.windowScale() < 0 ? UNSCALED : Math.min(offered.windowScale(), Handshake.LARGEST_SCALE);
        int options = mss << 5 | scale << 1 | (offered.selective() ? 1 : 0);
        return seal(flow, syn.sequence(), options, nowMillis / COOKIE_PERIOD_MILLIS);
    }

    /** The options of the SYN whose cookie this segment acknowledges; null if it acknowledges none. */
    @Nullable
    Options redeem(Flow flow, Segment segment, long nowMillis) {
        int cookie = segment.acknowledgement() - 1;
        int options = cookie & 0xff;
        int theirs = segment.sequence() - 1;
        long period = nowMillis / COOKIE_PERIOD_MILLIS;
        if (nowMillis >= cookiesUntilMillis
                || (cookie != seal(flow, theirs, options, period)
                        && cookie != seal(flow, theirs, options, period - 1))) {
            return null;
        }
        int scale = options >> 1 & 0xf;
        return Options.offer(COOKIE_MSS[options >> 5], scale == UNSCALED ? -1 : scale, (options & 1) != 0);
    }

    private int seal(Flow flow, int theirs, int options, long period) {
        return hash(flow, new ByteWriter().u32(theirs).u8(options).u32(period)) << 8 | options;
    }

    private int hash(Flow flow, ByteWriter more) {
        more.bytes(flow.local().address().toBytes()).u16(flow.local().port());
        more.bytes(flow.remote().address().toBytes()).u16(flow.remote().port());
        return keyed.hashBytes(more.toArray()).asInt();
    }
}
