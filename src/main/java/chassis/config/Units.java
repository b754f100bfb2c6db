package chassis.config;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations and sizes as people write them. The parsers throw {@link IllegalArgumentException} with the fix. */
public final class Units {
    private static final Pattern QUANTITY = Pattern.compile("([0-9]{1,15}(?:\\.[0-9]{1,9})?) *([a-z]*)");
    private static final Duration LONGEST = Duration.ofDays(365);

    private Units() {}

    public static Duration parseDuration(String text) {
        Matcher quantity = QUANTITY.matcher(text.toLowerCase(Locale.ROOT));
        String problem = Text.quoted(text) + " is not a duration; write one like 500ms, 30s or 5m";
        if (!quantity.matches()) {
            throw new IllegalArgumentException(problem);
        }
        double number = Double.parseDouble(quantity.group(1));
        if (quantity.group(2).isEmpty() && number != 0) {
            throw new IllegalArgumentException(
                    text + " has no unit; write " + text + "s for seconds or " + text + "ms for milliseconds");
        }
        long unitMillis = switch (quantity.group(2)) {
            case "", "ms", "msec", "milli", "millis", "millisecond", "milliseconds" -> 1;
            case "s", "sec", "secs", "second", "seconds" -> 1000;
            case "m", "min", "mins", "minute", "minutes" -> 60_000;
            case "h", "hour", "hours" -> 3_600_000;
            case "d", "day", "days" -> 86_400_000;
            default -> throw new IllegalArgumentException(problem);
        };
        if (number * unitMillis > LONGEST.toMillis()) {
            throw new IllegalArgumentException(text + " is longer than the limit of " + LONGEST.toDays() + "d");
        }
        return Duration.ofMillis(Math.round(number * unitMillis));
    }

    /** A bare number is bytes. As in HOCON, K and KiB are 1024 bytes and kB is 1000. */
    public static long parseSize(String text) {
        Matcher quantity = QUANTITY.matcher(text.toLowerCase(Locale.ROOT));
        String problem = Text.quoted(text) + " is not a size; write one like 64KiB or 4MiB";
        if (!quantity.matches()) {
            throw new IllegalArgumentException(problem);
        }
        long unitBytes = switch (quantity.group(2)) {
            case "", "b", "byte", "bytes" -> 1;
            case "k", "ki", "kib" -> 1 << 10;
            case "m", "mi", "mib" -> 1 << 20;
            case "g", "gi", "gib" -> 1 << 30;
            case "kb" -> 1000;
            case "mb" -> 1_000_000;
            case "gb" -> 1_000_000_000;
            default -> throw new IllegalArgumentException(problem);
        };
        return Math.round(Double.parseDouble(quantity.group(1)) * unitBytes);
    }

    public static String duration(Duration duration) {
        long millis = duration.toMillis();
        return millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
    }

    /** In the largest unit that is exact. */
    public static String size(long bytes) {
        List<String> units = List.of("B", "KiB", "MiB", "GiB");
        int unit = bytes == 0 ? 0 : Math.min(Long.numberOfTrailingZeros(bytes) / 10, units.size() - 1);
        return (bytes >> (10 * unit)) + units.get(unit);
    }
}
