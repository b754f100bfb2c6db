package chassis.lab.bench.peer;

import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.Dialect;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.MessageType;
import chassis.bgp.wire.Update;
import chassis.bgp.wire.UpdateWriter;
import chassis.lab.host.LabException;
import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.Prefix;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Reads runs of whole BGP messages. */
public final class Updates {
    private static final int EXTENDED_LENGTH = 0x10;
    private static final int MP_REACH_NLRI = 14;
    private static final int WELL_KNOWN = 0xffff;

    private Updates() {}

    /** The first message, and every nth after it. */
    public static byte[] every(int n, byte[] messages) {
        ByteWriter kept = new ByteWriter();
        int seen = 0;
        for (int at = 0; at < messages.length; at += Header.length(messages, at)) {
            if (seen++ % n == 0) {
                kept.bytes(messages, at, at + Header.length(messages, at));
            }
        }
        return kept.toArray();
    }

    /** The IPv4 announcements of these prefixes, less any that a well-known community would stop at the router. */
    public static byte[] select(byte[] messages, Predicate<Prefix> wanted) {
        UpdateWriter writer = new UpdateWriter(Family.IPV4, true);
        forEach(messages, messages.length, update -> {
            for (Update.Announcement some : update.announced()) {
                if (IntStream.of(some.attributes().communities())
                        .noneMatch(community -> community >>> 16 == WELL_KNOWN)) {
                    some.prefixes().toList().stream()
                            .filter(wanted)
                            .forEach(prefix -> writer.announce(prefix, some.attributes()));
                }
            }
        });
        return writer.finish();
    }

    /** How many prefixes the UPDATEs announce. */
    public static int announced(byte[] updates) {
        int count = 0;
        for (int at = 0; at < updates.length; at += Header.length(updates, at)) {
            count += announced(updates, at);
        }
        return count;
    }

    /** Decodes the UPDATEs among the messages that lie before {@code end}. */
    static void forEach(byte[] messages, int end, Consumer<Update> reader) {
        try {
            for (int at = 0; at < end; at += Header.length(messages, at)) {
                if (Header.type(messages, at) == MessageType.UPDATE) {
                    reader.accept(Update.decode(messages, at, Dialect.CANONICAL));
                }
            }
        } catch (BgpException e) {
            throw new LabException("an UPDATE is malformed: " + e.getMessage());
        }
    }

    /** Counts the prefixes that an UPDATE announces, without decoding or allocating anything. */
    static int announced(byte[] data, int at) {
        int end = at + Header.length(data, at);
        int attributes = at + Header.BYTES + 4 + Bytes.u16(data, at + Header.BYTES);
        int routes = attributes + Bytes.u16(data, attributes - 2);
        if (routes < end) {
            return prefixes(data, routes, end);
        }
        for (int attribute = attributes; attribute < routes; ) {
            boolean extended = (data[attribute] & EXTENDED_LENGTH) != 0;
            int value = attribute + (extended ? 4 : 3);
            int next = value + (extended ? Bytes.u16(data, attribute + 2) : Bytes.u8(data, attribute + 2));
            if (data[attribute + 1] == MP_REACH_NLRI) {
                // The family, the next hop with its length, and a reserved byte come first.
                return prefixes(data, value + 5 + Bytes.u8(data, value + 3), next);
            }
            attribute = next;
        }
        return 0;
    }

    private static int prefixes(byte[] data, int from, int to) {
        int count = 0;
        for (int at = from; at < to; at += 1 + (Bytes.u8(data, at) + 7) / 8) {
            count++;
        }
        return count;
    }
}
