package chassis.bgp.wire;

import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.IpAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Attributes as people write them. */
public final class AttributeText {
    private static final int ROUTE_TARGET = 2;
    private static final int ROUTE_ORIGIN = 3;

    private AttributeText() {}

    public static List<String> communities(PathAttributes route) {
        return items(route, AttributeType.COMMUNITIES, 4, value -> Bytes.u16(value, 0) + ":" + Bytes.u16(value, 2));
    }

    public static List<String> largeCommunities(PathAttributes route) {
        return items(
                route,
                AttributeType.LARGE_COMMUNITIES,
                12,
                value -> Bytes.u32(value, 0) + ":" + Bytes.u32(value, 4) + ":" + Bytes.u32(value, 8));
    }

    /** Route targets and origins like {@code rt:65000:1}, and any other in hexadecimal. */
    public static List<String> extendedCommunities(PathAttributes route) {
        List<String> all = items(route, AttributeType.EXTENDED_COMMUNITIES, 8, AttributeText::extended);
        all.addAll(items(route, AttributeType.IPV6_EXTENDED_COMMUNITIES, 20, AttributeText::hex));
        return all;
    }

    /** The router ids in ORIGINATOR_ID or CLUSTER_LIST. */
    public static List<IpAddress> ids(PathAttributes route, AttributeType type) {
        return items(route, type, 4, value -> IpAddress.read(Family.IPV4, value, 0));
    }

    public static @Nullable String aggregator(PathAttributes route) {
        byte[] value = route.get(AttributeType.AGGREGATOR);
        return value == null ? null : "AS" + Bytes.u32(value, 0) + " " + IpAddress.read(Family.IPV4, value, 4);
    }

    /** Those that are passed on and never looked into, each as its type and its value. */
    public static List<String> unknown(PathAttributes route) {
        SortedMap<Integer, byte[]> values = route.edit().unknown();
        byte[] set = route.get(AttributeType.ATTR_SET);
        if (set != null) {
            values.put(AttributeType.ATTR_SET.code(), set);
        }
        return values.entrySet().stream()
                .map(entry -> entry.getKey() + ":" + hex(entry.getValue()))
                .toList();
    }

    /** RFC 4360, 3 to 5, and RFC 5668. */
    private static String extended(byte[] value) {
        if (value[1] != ROUTE_TARGET && value[1] != ROUTE_ORIGIN) {
            return hex(value);
        }
        String kind = value[1] == ROUTE_TARGET ? "rt:" : "ro:";
        return switch (value[0]) {
            case 0 -> kind + Bytes.u16(value, 2) + ":" + Bytes.u32(value, 4);
            case 1 -> kind + IpAddress.read(Family.IPV4, value, 2) + ":" + Bytes.u16(value, 6);
            case 2 -> kind + Bytes.u32(value, 2) + ":" + Bytes.u16(value, 6);
            default -> hex(value);
        };
    }

    private static String hex(byte[] value) {
        return "0x" + HexFormat.of().formatHex(value);
    }

    private static <T> List<T> items(PathAttributes route, AttributeType type, int size, Function<byte[], T> reader) {
        byte[] value = route.get(type);
        List<T> items = new ArrayList<>();
        for (int at = 0; value != null && at < value.length; at += size) {
            items.add(reader.apply(Arrays.copyOfRange(value, at, at + size)));
        }
        return items;
    }
}
