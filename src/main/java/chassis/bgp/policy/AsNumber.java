package chassis.bgp.policy;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** AS numbers as people type them: 65001, AS65001, or 1.10 in the dotted form of RFC 5396. */
public final class AsNumber {
    public static final long LAST = 0xffff_ffffL;

    private static final Pattern SPELLING = Pattern.compile("(?i:AS ?)?(?:([0-9]{1,5})\\.)?([0-9]{1,10})");

    private AsNumber() {}

    /** From 0 to {@link #LAST}, or -1 if the text is no such number. */
    public static long parse(String text) {
        Matcher parts = SPELLING.matcher(text);
        if (!parts.matches()) {
            return -1;
        }
        long low = Long.parseLong(parts.group(2));
        if (parts.group(1) == null) {
            return low <= LAST ? low : -1;
        }
        long high = Long.parseLong(parts.group(1));
        return high <= 0xffff && low <= 0xffff ? high << 16 | low : -1;
    }
}
