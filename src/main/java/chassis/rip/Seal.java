package chassis.rip;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.rip.Key.Algorithm;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * A message's authentication: a password (RFC 2453, 4.1), or a digest in a trailer (RFC 4822).
 *
 * @param end where the route entries end
 */
public record Seal(int type, int keyId, long sequence, int end) {
    public static final int PASSWORD = 2;
    public static final int CRYPTOGRAPHIC = 3;

    private static final int FAMILY = 0xffff;
    private static final long TRAILER = 0xffff0001L;
    private static final int TRAILER_BYTES = 4;
    private static final long APAD = 0x878fe1f3L;
    private static final int SECRET_BYTES = 16;
    private static final int DATA = Message.HEADER_BYTES + 4;
    private static final int FIRST_ROUTE = Message.HEADER_BYTES + Entry.BYTES;

    static int overhead(Key key) {
        return Entry.BYTES
                + (isPassword(key) ? 0 : TRAILER_BYTES + key.algorithm().digestBytes());
    }

    static @Nullable Seal read(byte[] data) throws BadPacketException {
        if (data.length < FIRST_ROUTE || Bytes.u16(data, Message.HEADER_BYTES) != FAMILY) {
            return null;
        }
        int type = Bytes.u16(data, Message.HEADER_BYTES + 2);
        if (type != CRYPTOGRAPHIC) {
            return new Seal(type, 0, 0, data.length);
        }
        int end = Bytes.u16(data, DATA);
        if (end < FIRST_ROUTE || end + TRAILER_BYTES > data.length || Bytes.u32(data, end) != TRAILER) {
            throw Message.malformed("has no authentication trailer where it says");
        }
        return new Seal(type, Bytes.u8(data, DATA + 2), Bytes.u32(data, DATA + 4), end);
    }

    static void writeEntry(ByteWriter out, Key key, long sequence, int routes) {
        if (isPassword(key)) {
            out.u16(FAMILY).u16(PASSWORD).bytes(padded(key));
            return;
        }
        out.u16(FAMILY).u16(CRYPTOGRAPHIC).u16(FIRST_ROUTE + routes * Entry.BYTES);
        out.u8(key.id()).u8(key.algorithm().digestBytes()).u32(sequence).u32(0).u32(0);
    }

    static void writeTrailer(ByteWriter out, Key key) {
        if (!isPassword(key)) {
            out.u32(TRAILER);
            out.bytes(digest(key, out.toArray(), out.size()));
        }
    }

    void verify(byte[] data, List<Key> keys) throws BadPacketException {
        if (keys.isEmpty()) {
            throw refused("has authentication, and none is configured");
        }
        if (type != (isPassword(keys.get(0)) ? PASSWORD : CRYPTOGRAPHIC)) {
            throw refused("has authentication of another type (" + type + ")");
        }
        if (type == PASSWORD) {
            byte[] password = Arrays.copyOfRange(data, DATA, FIRST_ROUTE);
            if (keys.stream().noneMatch(key -> MessageDigest.isEqual(padded(key), password))) {
                throw refused("has the wrong password");
            }
            return;
        }
        Key key = keys.stream()
                .filter(candidate -> candidate.id() == keyId)
                .findFirst()
                .orElseThrow(() -> refused("has the unknown key-id " + keyId));
        // The entry's own length field is not used: for MD5, BIRD and FRR may put 16 or 20 there.
        int signed = end + TRAILER_BYTES;
        if (!MessageDigest.isEqual(digest(key, data, signed), Arrays.copyOfRange(data, signed, data.length))) {
            throw refused("was not signed with " + key);
        }
    }

    private static byte[] digest(Key key, byte[] data, int length) {
        Algorithm algorithm = key.algorithm();
        try {
            if (algorithm == Algorithm.MD5) {
                MessageDigest md5 = MessageDigest.getInstance(algorithm.javaName());
                md5.update(data, 0, length);
                return md5.digest(padded(key));
            }
            Mac mac = Mac.getInstance(algorithm.javaName());
            mac.init(new SecretKeySpec(key.bytes(), algorithm.javaName()));
            mac.update(data, 0, length);
            ByteWriter apad = new ByteWriter();
            while (apad.size() < algorithm.digestBytes()) {
                apad.u32(APAD);
            }
            return mac.doFinal(apad.toArray());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no " + algorithm.javaName(), e);
        }
    }

    private static boolean isPassword(Key key) {
        return key.algorithm() == Algorithm.PASSWORD;
    }

    private static byte[] padded(Key key) {
        return Arrays.copyOf(key.bytes(), SECRET_BYTES);
    }

    private static BadPacketException refused(String problem) {
        return new BadPacketException(Counter.UNAUTHENTICATED, problem);
    }
}
