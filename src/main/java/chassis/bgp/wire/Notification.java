package chassis.bgp.wire;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import com.google.common.base.Utf8;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;

/** The message that ends a session (RFC 4271, 4.5). */
public record Notification(int code, int subcode, byte[] data) {
    /** The longest shutdown message (RFC 9003, 2). */
    public static final int MAX_MESSAGE_BYTES = 255;

    /** Longer data is cut, since the peer may not take extended messages (RFC 8654, 5). */
    private static final int MAX_DATA_BYTES = Header.MAX_MESSAGE_BYTES - Header.BYTES - 2;

    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    public static Notification of(ErrorCode error, byte... data) {
        return new Notification(error.code(), error.subcode(), data);
    }

    /** An administrative shutdown or reset, with the operator's words if there are any (RFC 9003). */
    public static Notification saying(ErrorCode error, String message) {
        byte[] text = message.getBytes(StandardCharsets.UTF_8);
        if (text.length > MAX_MESSAGE_BYTES) {
            throw new IllegalArgumentException("a message may have at most " + MAX_MESSAGE_BYTES + " bytes");
        }
        return text.length == 0
                ? of(error)
                : of(error, new ByteWriter().u8(text.length).bytes(text).toArray());
    }

    /** Reads the message at {@code at}, whose header is sound. */
    public static Notification decode(byte[] data, int at) {
        int body = at + Header.BYTES;
        byte[] rest = Arrays.copyOfRange(data, body + 2, at + Header.length(data, at));
        return new Notification(Bytes.u8(data, body), Bytes.u8(data, body + 1), rest);
    }

    public boolean is(ErrorCode error) {
        return error.code() == code && error.subcode() == subcode;
    }

    /** This one inside a Hard Reset, which tells the peer to keep no routes (RFC 8538, 3). */
    public Notification hard() {
        return of(
                ErrorCode.HARD_RESET,
                new ByteWriter().u8(code).u8(subcode).bytes(data).toArray());
    }

    public byte[] encode() {
        ByteWriter body = new ByteWriter().u8(code).u8(subcode).bytes(data, 0, Math.min(data.length, MAX_DATA_BYTES));
        return Header.message(MessageType.NOTIFICATION, body.toArray());
    }

    /** One printable line, whatever the peer has put in. */
    @Override
    public String toString() {
        if (is(ErrorCode.HARD_RESET) && data.length >= 2) {
            Notification cause =
                    new Notification(Bytes.u8(data, 0), Bytes.u8(data, 1), Arrays.copyOfRange(data, 2, data.length));
            return "NOTIFICATION " + describe() + " for " + cause.describe();
        }
        return "NOTIFICATION " + describe();
    }

    private String describe() {
        String name = Arrays.stream(ErrorCode.values())
                .filter(this::is)
                .map(error -> " (" + error.name().toLowerCase(Locale.ROOT).replace('_', ' ') + ")")
                .findAny()
                .orElse("");
        return code + "/" + subcode + name + message();
    }

    /** RFC 9003, 4: what is not UTF-8 of the stated length is reported, and never interpreted. */
    private String message() {
        if ((!is(ErrorCode.ADMINISTRATIVE_SHUTDOWN) && !is(ErrorCode.ADMINISTRATIVE_RESET))
                || data.length == 0
                || data[0] == 0) {
            return "";
        }
        int length = Bytes.u8(data, 0);
        if (length >= data.length || !Utf8.isWellFormed(data, 1, length)) {
            return " with a malformed message, " + HexFormat.of().formatHex(data, 0, Math.min(data.length, 1 + length));
        }
        return " \""
                + CONTROL.matcher(new String(data, 1, length, StandardCharsets.UTF_8))
                        .replaceAll("?") + "\"";
    }
}
