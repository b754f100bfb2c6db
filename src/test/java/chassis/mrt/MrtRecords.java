package chassis.mrt;

import chassis.net.ByteWriter;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Makes MRT records, field by field as RFC 6396 draws them. */
public final class MrtRecords {
    /** ORIGIN IGP and the path 64500, with four-byte AS numbers. */
    static final String PATH = "40010100 400206 0201 0000fbf4";

    static final String NARROW_PATH = "40010100 400204 0201 fbf4";
    static final String NEXT_HOP = "400304 c0000209";
    static final String IPV6_HOST = "20010db8000000000000000000000009";

    private MrtRecords() {}

    static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    static String sized(String field) {
        return "%04x %s".formatted(hex(field).length, field);
    }

    static byte[] record(int type, int subtype, String body) {
        return hex("5f000000 %04x %04x %08x %s".formatted(type, subtype, hex(body).length, body));
    }

    public static byte[] join(byte[]... records) {
        ByteWriter out = new ByteWriter();
        Arrays.stream(records).forEach(out::bytes);
        return out.toArray();
    }

    /** The record with another time. */
    public static byte[] at(int seconds, byte[] record) {
        return new ByteWriter().u32(seconds).bytes(record, 4, record.length).toArray();
    }

    /** Peer 0 is 192.0.2.9 in AS 64500, and peer 1 is 2001:db8::9 in AS 70000. */
    static byte[] peerIndex() {
        return record(13, 1, "c0000201 0001 61 0002 00 c0000209 c0000209 fbf4 03 c000020a" + IPV6_HOST + "00011170");
    }

    static String update(String withdrawn, String attributes, String announced) {
        String body = sized(withdrawn) + sized(attributes) + announced;
        return "ff".repeat(16) + "%04x 02".formatted(19 + hex(body).length) + body;
    }

    /** Small files that between them have each kind of record that is read. */
    public static List<byte[]> oneOfEachKind() {
        String head = "fbf4 fde8 0000 0001 c0000209 c0000201";
        String reach = "800e1a 0002 01 10" + IPV6_HOST + "00 20 20010db8";
        String ipv6Row = "00000000 20 20010db8 0001 0001 00000000";
        return List.of(
                message(9, "08 0b", "18 c63364"),
                record(17, 1, "000f0000" + head + update("", NARROW_PATH + reach + "800f04 0002 01 00", "")),
                record(16, 8, head + update("00000001 08 0b", NARROW_PATH + NEXT_HOP, "00000002 18 c63364")),
                record(12, 1, "0000 0000 c6336400 18 01 00000000 c0000209 fbf4" + sized(NARROW_PATH + NEXT_HOP)),
                join(
                        peerIndex(),
                        record(13, 8, "00000000 18 c63364 0001 0000 00000000 00000007" + sized(PATH + NEXT_HOP)),
                        record(13, 4, ipv6Row + sized(PATH + reach)),
                        record(13, 4, ipv6Row + sized(PATH + "800e11 10" + IPV6_HOST))));
    }

    /** A BGP4MP_MESSAGE_AS4 from 192.0.2.HOST, with its prefixes packed and in hexadecimal. */
    public static byte[] message(int host, String withdrawn, String announced) {
        String head = "0000fbf4 0000fde8 0000 0001 c00002%02x c0000201".formatted(host);
        return record(16, 4, head + update(withdrawn, announced.isEmpty() ? "" : PATH + NEXT_HOP, announced));
    }
}
