package chassis.bgp.policy;

import chassis.net.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses an AS-path expression. Other routers match characters, and their common idioms mean the same here; those that
 * would silently mean something else, like {@code [0-9]+} or {@code 6500.}, are refused.
 */
final class PathSyntax {
    static final int MAX_LENGTH = 10_000;
    static final int MAX_DEPTH = 16;

    private static final String AS = "(?i:AS)?+[0-9]++(?:\\.[0-9]++)?+";
    private static final Pattern NUMBERS = Pattern.compile("(" + AS + ")(?:-(" + AS + "))?+");
    private static final Pattern REPEAT = Pattern.compile("[*+?]|\\{([0-9]{1,3})(,([0-9]{1,3})?)?}");
    private static final String WHOLE_NUMBERS = "an expression matches whole AS numbers, not digits; write . for any"
            + " AS, 65000-65009 for a range, and a space or _ between two";

    /** A node of the syntax tree. None but the root can be empty, so each adds a state to the automaton. */
    sealed interface Term {
        record Numbers(List<Range> ranges, boolean negated) implements Term {
            boolean acceptAny(byte[] path, int from, int to) {
                for (int at = from; at < to; at += 4) {
                    if (listed(Bytes.u32(path, at)) != negated) {
                        return true;
                    }
                }
                return false;
            }

            private boolean listed(long asn) {
                for (int i = 0; i < ranges.size(); i++) {
                    if (ranges.get(i).contains(asn)) {
                        return true;
                    }
                }
                return false;
            }
        }

        record Anchor(boolean start) implements Term {}

        record Sequence(List<Term> terms) implements Term {}

        record Choice(List<Term> terms) implements Term {}

        record Repeat(Term term, int least, int most) implements Term {
            static final int UNBOUNDED = -1;
        }
    }

    private final String text;
    private int at;

    private PathSyntax(String text) {
        this.text = text;
    }

    static Term parse(String text) {
        if (text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException(
                    "the expression is longer than the limit of " + MAX_LENGTH + " characters");
        }
        PathSyntax parser = new PathSyntax(text);
        Term term = parser.choice(0);
        if (parser.at < text.length()) {
            throw parser.problem("this ) closes nothing");
        }
        return term;
    }

    private Term choice(int depth) {
        if (depth > MAX_DEPTH) {
            throw problem("nested deeper than the limit of " + MAX_DEPTH);
        }
        List<Term> terms = new ArrayList<>();
        do {
            terms.add(sequence(depth));
        } while (take('|'));
        return terms.size() == 1 ? terms.get(0) : new Term.Choice(List.copyOf(terms));
    }

    private Term sequence(int depth) {
        List<Term> terms = new ArrayList<>();
        skip(" \t_");
        while (at < text.length() && !next("|)")) {
            terms.add(repeated(atom(depth)));
            skip(" \t_");
        }
        if (terms.isEmpty()) {
            throw problem("something to match is missing; write ^$ for an empty path and .* for any");
        }
        return terms.size() == 1 ? terms.get(0) : new Term.Sequence(List.copyOf(terms));
    }

    private Term atom(int depth) {
        if (next("^$")) {
            return new Term.Anchor(text.charAt(at++) == '^');
        }
        if (take('(')) {
            Term inner = choice(depth + 1);
            if (!take(')')) {
                throw problem("a ) is missing");
            }
            return inner;
        }
        Term numbers;
        if (take('.')) {
            numbers = new Term.Numbers(List.of(), true);
        } else {
            numbers = take('[') ? set() : new Term.Numbers(List.of(range()), false);
        }
        if (next(".[0123456789")) {
            throw problem(WHOLE_NUMBERS);
        }
        return numbers;
    }

    private Term set() {
        boolean negated = take('^');
        List<Range> ranges = new ArrayList<>();
        skip(" \t");
        do {
            ranges.add(range());
            skip(" \t,");
        } while (!take(']'));
        return new Term.Numbers(List.copyOf(ranges), negated);
    }

    private Range range() {
        Matcher numbers = NUMBERS.matcher(text).region(at, text.length());
        if (!numbers.lookingAt()) {
            throw problem("an AS number is expected, in an expression like \"^65001 .* [65010 65020-65029]$\"");
        }
        long first = AsNumber.parse(numbers.group(1));
        long last = numbers.group(2) == null ? first : AsNumber.parse(numbers.group(2));
        if (first == 0) {
            throw problem(WHOLE_NUMBERS);
        }
        if (first < 0 || last < first) {
            throw problem("AS numbers go from 1 to " + AsNumber.LAST + ", and a range has the lower one first");
        }
        at = numbers.end();
        return new Range(first, last);
    }

    private Term repeated(Term term) {
        Matcher repeat = REPEAT.matcher(text).region(at, text.length());
        if (!repeat.lookingAt()) {
            return term;
        }
        int least = next("+") ? 1 : 0;
        int most = next("?") ? 1 : Term.Repeat.UNBOUNDED;
        if (repeat.group(1) != null) {
            least = Integer.parseInt(repeat.group(1));
            if (repeat.group(2) == null || repeat.group(3) != null) {
                most = repeat.group(2) == null ? least : Integer.parseInt(repeat.group(3));
                if (most < Math.max(least, 1)) {
                    throw problem("a repeat has the lower count first, and allows at least one, like {2,5}");
                }
            }
        }
        at = repeat.end();
        return new Term.Repeat(term, least, most);
    }

    private boolean next(String characters) {
        return at < text.length() && characters.indexOf(text.charAt(at)) >= 0;
    }

    private boolean take(char character) {
        boolean found = next(String.valueOf(character));
        at += found ? 1 : 0;
        return found;
    }

    private void skip(String characters) {
        while (next(characters)) {
            at++;
        }
    }

    private IllegalArgumentException problem(String message) {
        return new IllegalArgumentException("at character " + (at + 1) + ", " + message);
    }
}
