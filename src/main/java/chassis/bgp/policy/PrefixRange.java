package chassis.bgp.policy;

import chassis.net.Prefix;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The prefixes inside one whose lengths lie from {@code shortest} to {@code longest}. */
public record PrefixRange(Prefix prefix, int shortest, int longest) {
    private static final Pattern LENGTHS =
            Pattern.compile("(?i)\\h*+(?:\\+|\\{\\h*+(?<from>\\d{1,3})\\h*+,\\h*+(?<to>\\d{1,3})\\h*+}"
                    + "|(?:ge\\h*+(?<ge>\\d{1,3}))?\\h*+(?:le\\h*+(?<le>\\d{1,3}))?)");

    public PrefixRange {
        int bits = prefix.family().bits();
        if (shortest < prefix.length() || longest < shortest || longest > bits) {
            throw new IllegalArgumentException("the lengths for " + prefix + " must lie from " + prefix.length()
                    + " to " + bits + ", the shorter first");
        }
    }

    /** A prefix alone, or followed by {@code ge 16 le 24} as on most routers, or by BIRD's + or {16,24}. */
    public static PrefixRange parse(String text) {
        int end = text.indexOf('/') + 1;
        while (end > 0 && end < text.length() && Character.isDigit(text.charAt(end))) {
            end++;
        }
        Prefix prefix = Prefix.parse(end == 0 ? text : text.substring(0, end));
        if (end == text.length()) {
            return new PrefixRange(prefix, prefix.length(), prefix.length());
        }
        Matcher lengths = LENGTHS.matcher(text.substring(end));
        if (!lengths.matches()) {
            throw new IllegalArgumentException(
                    "what follows " + prefix + " is not a range of lengths; write one like \"" + prefix + " ge "
                            + prefix.length() + " le " + prefix.family().bits() + "\"");
        }
        return new PrefixRange(
                prefix,
                number(lengths, "from", "ge", prefix.length()),
                number(lengths, "to", "le", prefix.family().bits()));
    }

    private static int number(Matcher lengths, String group, String otherGroup, int otherwise) {
        String digits = lengths.group(group) == null ? lengths.group(otherGroup) : lengths.group(group);
        return digits == null ? otherwise : Integer.parseInt(digits);
    }
}
