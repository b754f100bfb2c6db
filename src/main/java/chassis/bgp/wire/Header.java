package chassis.bgp.wire;

import static java.util.Objects.requireNonNull;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The 19 bytes that open every message (RFC 4271, 4.1), and the framing of a stream by them. */
public final class Header {
    public static final int BYTES = 19;
    public static final int MAX_MESSAGE_BYTES = 4096;
    /** The limit for a speaker that has offered extended messages (RFC 8654). */
    public static final int MAX_EXTENDED_BYTES = 65_535;

    /** An empty MP_UNREACH_NLRI with a length of two bytes. */
    static final int LONGEST_END_OF_RIB = 30;

    private static final byte[] MARKER = HexFormat.of().parseHex("ff".repeat(16));

    private Header() {}

    public static byte[] message(MessageType type, byte[] body) {
        ByteWriter out = new ByteWriter(BYTES + body.length);
        write(out, type, body.length);
        return out.bytes(body).toArray();
    }

    public static byte[] keepalive() {
        return message(MessageType.KEEPALIVE, new byte[0]);
    }

    static void write(ByteWriter out, MessageType type, int bodyBytes) {
        out.bytes(MARKER).u16(BYTES + bodyBytes).u8(type.code());
    }

    /** The length of the message at {@code at}, header included. */
    public static int length(byte[] data, int at) {
        return Bytes.u16(data, at + 16);
    }

    /** How many whole messages there are. */
    public static int count(byte[] messages) {
        int count = 0;
        for (int at = 0; at < messages.length; at += length(messages, at)) {
            count++;
        }
        return count;
    }

    /** The type of a message whose header is sound. */
    public static MessageType type(byte[] data, int at) {
        return requireNonNull(MessageType.of(Bytes.u8(data, at + 18)));
    }

    /**
     * How many leading bytes are whole messages with sound headers.
     *
     * @throws BgpException if the leading header is bad; a later bad one just ends the run, so that the messages before
     *     it take effect
     */
    public static int wholeMessages(byte[] data) throws BgpException {
        return wholeMessages(data, false);
    }

    /** Like {@link #wholeMessages(byte[])}, for a reader that may have offered extended messages. */
    public static int wholeMessages(byte[] data, boolean extended) throws BgpException {
        int at = 0;
        while (data.length - at >= BYTES) {
            Notification error = check(data, at, extended ? MAX_EXTENDED_BYTES : MAX_MESSAGE_BYTES);
            if (error != null && at == 0) {
                throw new BgpException(error);
            }
            if (error != null || at + length(data, at) > data.length) {
                break;
            }
            at += length(data, at);
        }
        return at;
    }

    /**
     * Where the run of ordinary UPDATEs at {@code from} ends, with the one message after it. Any message but those can
     * change the session's state, as an End-of-RIB does.
     */
    public static int endOfRun(byte[] messages, int from, int to) {
        int at = from;
        while (at < to) {
            boolean ordinary = type(messages, at) == MessageType.UPDATE
                    && (length(messages, at) > LONGEST_END_OF_RIB || Bytes.u16(messages, at + BYTES) > 0);
            at += length(messages, at);
            if (!ordinary) {
                break;
            }
        }
        return at;
    }

    private static @Nullable Notification check(byte[] data, int at, int maxBytes) {
        if (!Arrays.equals(data, at, at + 16, MARKER, 0, 16)) {
            return Notification.of(ErrorCode.CONNECTION_NOT_SYNCHRONIZED);
        }
        int length = length(data, at);
        MessageType type = MessageType.of(Bytes.u8(data, at + 18));
        if (length < BYTES || length > maxBytes || (type != null && !type.allows(length))) {
            return Notification.of(ErrorCode.BAD_MESSAGE_LENGTH, data[at + 16], data[at + 17]);
        }
        return type == null ? Notification.of(ErrorCode.BAD_MESSAGE_TYPE, data[at + 18]) : null;
    }
}
