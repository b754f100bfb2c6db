package chassis.rip;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A decoded datagram. Its authentication is located but not yet checked.
 *
 * @param seal null if it has no authentication entry
 */
public record Message(
        Command command, int version, @Nullable Seal seal, List<Entry> entries) {
    static final int HEADER_BYTES = 4;
    private static final int VERSION = 2;

    /** The most that RFC 2453 allows, and that FRR takes. */
    private static final int MAX_BYTES = 512;

    /** Their codes are 1 and 2. */
    public enum Command {
        REQUEST,
        RESPONSE
    }

    /** How many entries fit in one datagram that is signed with this key. */
    public static int capacity(@Nullable Key key) {
        return (MAX_BYTES - HEADER_BYTES - (key == null ? 0 : Seal.overhead(key))) / Entry.BYTES;
    }

    public static byte[] encode(Command command, List<Entry> entries, @Nullable Key key, long sequence) {
        ByteWriter out = new ByteWriter(MAX_BYTES);
        out.u8(command == Command.REQUEST ? 1 : 2).u8(VERSION).u16(0);
        if (key != null) {
            Seal.writeEntry(out, key, sequence, entries.size());
        }
        entries.forEach(entry -> entry.write(out));
        if (key != null) {
            Seal.writeTrailer(out, key);
        }
        return out.toArray();
    }

    public static Message decode(byte[] data) throws BadPacketException {
        if (data.length < HEADER_BYTES) {
            throw malformed("is shorter than a header");
        }
        int code = Bytes.u8(data, 0);
        int version = Bytes.u8(data, 1);
        if (code != 1 && code != 2) {
            throw malformed("has the unknown command " + code);
        }
        if (version == 0) {
            throw malformed("has version 0");
        }
        Seal seal = version == 1 ? null : Seal.read(data);
        int from = HEADER_BYTES + (seal == null ? 0 : Entry.BYTES);
        int to = seal == null ? data.length : seal.end();
        if ((to - from) % Entry.BYTES != 0) {
            throw malformed("ends in the middle of an entry");
        }
        List<Entry> entries = new ArrayList<>();
        for (int at = from; at < to; at += Entry.BYTES) {
            entries.add(Entry.read(data, at));
        }
        return new Message(code == 1 ? Command.REQUEST : Command.RESPONSE, version, seal, entries);
    }

    static BadPacketException malformed(String problem) {
        return new BadPacketException(Counter.MALFORMED, problem);
    }

    /** The special case of section 3.9.1. */
    public boolean asksForWholeTable() {
        return command == Command.REQUEST
                && entries.size() == 1
                && entries.get(0).family() == 0
                && entries.get(0).metric() == RipSettings.INFINITY;
    }

    /** Checks the datagram that this was decoded from. With no keys, it must have no authentication (section 5.2). */
    public void authenticate(byte[] data, List<Key> keys) throws BadPacketException {
        if (seal != null) {
            seal.verify(data, keys);
        } else if (!keys.isEmpty()) {
            throw new BadPacketException(Counter.UNAUTHENTICATED, "has no authentication");
        }
    }
}
