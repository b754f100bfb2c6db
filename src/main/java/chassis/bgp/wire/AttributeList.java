package chassis.bgp.wire;

import static java.util.Objects.requireNonNull;

import chassis.bgp.wire.AttributeType.Flags;
import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.IpAddress;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Attributes being put together or changed, in order of type. */
public final class AttributeList {
    private static final byte[] NO_VALUE = {};

    /** Its value is a part of an array that nobody changes, so reading a message copies nothing. */
    private static final class Attribute {
        final int code;
        final byte[] data;
        final int from;
        final int to;
        int flags;

        @Nullable
        Attribute next;

        Attribute(int flags, int code, byte[] data, int from, int to) {
            this.flags = flags;
            this.code = code;
            this.data = data;
            this.from = from;
            this.to = to;
        }

        byte[] value() {
            return Arrays.copyOfRange(data, from, to);
        }
    }

    /** Stands ahead of the attributes. */
    private final Attribute head = new Attribute(0, -1, NO_VALUE, 0, 0);

    /** The one put last, behind which the next mostly belongs. */
    private Attribute recent = head;

    public AttributeList put(AttributeType type, byte... value) {
        return put(type.flags(), type.code(), value);
    }

    AttributeList put(int flags, int code, byte[] value) {
        return put(flags, code, value, 0, value.length);
    }

    AttributeList put(int flags, int code, byte[] data, int from, int to) {
        Attribute before = before(code);
        Attribute after = before.next;
        recent = new Attribute(flags, code, data, from, to);
        recent.next = after != null && after.code == code ? after.next : after;
        before.next = recent;
        return this;
    }

    public boolean has(AttributeType type) {
        return find(type) != null;
    }

    public byte @Nullable [] get(AttributeType type) {
        Attribute attribute = find(type);
        return attribute == null ? null : attribute.value();
    }

    /** Takes the attribute out, and gives its value if it was there. */
    public byte @Nullable [] remove(AttributeType type) {
        Attribute before = before(type.code());
        Attribute attribute = before.next;
        if (attribute == null || attribute.code != type.code()) {
            return null;
        }
        before.next = attribute.next;
        recent = before;
        return attribute.value();
    }

    /** Keeps what may pass to another AS, and marks what is not understood here. */
    public AttributeList keepTransitive() {
        recent = head;
        for (Attribute attribute = head.next; attribute != null; attribute = attribute.next) {
            if ((attribute.flags & Flags.TRANSITIVE) == 0 || attribute.code == AttributeType.LOCAL_PREF.code()) {
                recent.next = attribute.next;
            } else {
                recent = attribute;
            }
        }
        return markUnknown();
    }

    /** Marks what is not understood here as partial, as is due when it is passed on (RFC 4271, 5). */
    public AttributeList markUnknown() {
        for (Attribute attribute = head.next; attribute != null; attribute = attribute.next) {
            if (AttributeType.of(attribute.code) == null) {
                attribute.flags |= Flags.PARTIAL;
            }
        }
        return this;
    }

    /** The values of the attributes that are not understood here, by type code. */
    public SortedMap<Integer, byte[]> unknown() {
        SortedMap<Integer, byte[]> values = new TreeMap<>();
        for (Attribute attribute = head.next; attribute != null; attribute = attribute.next) {
            if (AttributeType.of(attribute.code) == null) {
                values.put(attribute.code, attribute.value());
            }
        }
        return values;
    }

    /** The finished attributes. ORIGIN and AS_PATH must be among them. */
    public PathAttributes build(IpAddress nextHop) {
        return new PathAttributes(encode(), nextHop);
    }

    /** Replaces the value of an attribute that is there, and keeps its flags. */
    public void replace(AttributeType type, byte[] value) {
        put(requireNonNull(find(type)).flags, type.code(), value);
    }

    byte[] encode() {
        int size = 0;
        for (Attribute attribute = head.next; attribute != null; attribute = attribute.next) {
            int length = attribute.to - attribute.from;
            size += length + (length > 0xff ? 4 : 3);
        }
        ByteWriter out = new ByteWriter(size);
        for (Attribute attribute = head.next; attribute != null; attribute = attribute.next) {
            writeHead(out, attribute.flags, attribute.code, attribute.to - attribute.from);
            out.bytes(attribute.data, attribute.from, attribute.to);
        }
        return out.finish();
    }

    static void writeHead(ByteWriter out, int flags, int code, int length) {
        if (length > 0xff) {
            out.u8(flags | Flags.EXTENDED_LENGTH).u8(code).u16(length);
        } else {
            out.u8(flags).u8(code).u8(length);
        }
    }

    /** Where the value of the attribute at {@code at} begins. */
    static int valueStart(byte[] data, int at) {
        return at + ((data[at] & Flags.EXTENDED_LENGTH) == 0 ? 3 : 4);
    }

    static int valueEnd(byte[] data, int at) {
        int start = valueStart(data, at);
        return start + (start == at + 3 ? Bytes.u8(data, at + 2) : Bytes.u16(data, at + 2));
    }

    private @Nullable Attribute find(AttributeType type) {
        Attribute attribute = before(type.code()).next;
        return attribute != null && attribute.code == type.code() ? attribute : null;
    }

    /** The last one with a lower code. */
    private Attribute before(int code) {
        Attribute before = recent.code < code ? recent : head;
        for (Attribute next = before.next; next != null && next.code < code; next = next.next) {
            before = next;
        }
        return before;
    }
}
