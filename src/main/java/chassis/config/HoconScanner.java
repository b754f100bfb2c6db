package chassis.config;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds, before the parser runs, what would exhaust it, or what it would report obscurely or silently misread. */
final class HoconScanner {
    static final int MAX_DEPTH = 32;

    static final int MAX_KEYS = 100_000;
    static final int MAX_SUBSTITUTIONS = 10_000;

    /** The parser copies a block each time that a key comes back to it. This bounds those times, multiplied by the keys. */
    static final long MAX_MERGING = 400_000_000;

    /** The parser copies an unquoted value for each of its words. */
    static final int MAX_WORDS = 1000;

    /** The same goes for lists and blocks that stand side by side as one value. */
    static final int MAX_JOINED = 16;

    static final String CURLY = "\u201c\u201d\u201e\u2018\u2019\u201a\u00ab\u00bb";
    private static final String RESERVED = ":^*+?!@&\\`$";
    private static final Pattern TOKEN = Pattern.compile(String.join(
            "|",
            "(?<quoted>\"\"\"(?s:.*?)(?:\"{3,}|\\z)|\"(?:[^\"\\\\\\n]++|\\\\.)*+(?<closed>\")?)",
            "(?<comment>(?:#|//)[^\\n]*+)",
            "\\$\\{\\??(?<path>[^}\\n]*+)}?",
            "\\+=",
            "(?<endpoint>\\[[0-9a-fA-F:.]{2,45}]:[0-9]++)",
            "(?<word>(?:[0-9][eE]\\+|[^\\s\\h\"#/=,{}\\[\\]" + Pattern.quote(RESERVED + CURLY) + "]|/(?!/))++)",
            "[^ \\t\\h]"));
    private static final Pattern REST_OF_VALUE = Pattern.compile("(?:\\{[0-9]+,[0-9]*}|[^,\\]}#\\n]){0,200}");
    private static final Pattern THOUSANDS = Pattern.compile("[0-9]{1,3}(?:,[0-9]{3}){1,5}(?![0-9]|\\h*[=:{.])");
    private static final Pattern SECRET = Pattern.compile("(?i)password|secret|token|md5|(?<![a-z])keys?(?![a-z])");
    private static final Pattern SECRET_AND_SPACE = Pattern.compile("(?i)(?:\\S*\\.)?(?:password|key)\\h+");
    private static final Pattern INCLUDE = Pattern.compile("(?i)include\\h+(?:[a-z]+\\(\\h*){0,2}\"");

    /** A {@code ${path}} in the text. On a line with a secret it may be part of a password that lacks its quotes. */
    record Substitution(String path, Location location, boolean secret) {}

    /** @param text for the parser, with the keywords of its includes in lower case */
    record Result(String text, List<Substitution> substitutions, int keys, int repeatedKeys) {}

    private final String file;
    private final String text;
    private final StringBuilder corrected;
    private final List<Substitution> substitutions = new ArrayList<>();

    /** One for each open bracket, above that of the whole file. */
    private final Deque<Level> levels = new ArrayDeque<>(List.of(new Level(false)));

    private final BitSet secretLines;
    private int line = 1;
    private int keys;
    private int repeatedKeys;

    /** Of the key or value being read. */
    private int words;

    private int valueStart;
    private boolean inValue;

    private HoconScanner(String file, String text) {
        this.file = file;
        this.text = text;
        secretLines = secretLines(text);
        corrected = new StringBuilder(text);
    }

    static Result scan(String file, String text) {
        HoconScanner scanner = new HoconScanner(file, text);
        Matcher token = TOKEN.matcher(text);
        while (token.find()) {
            scanner.take(token);
            scanner.line +=
                    (int) token.group().chars().filter(next -> next == '\n').count();
        }
        return new Result(scanner.corrected.toString(), scanner.substitutions, scanner.keys, scanner.repeatedKeys);
    }

    /** The numbers of the lines that may hold a password, from which no message may quote. */
    static BitSet secretLines(String text) {
        BitSet lines = new BitSet();
        Iterator<String> each = text.lines().iterator();
        for (int line = 1; each.hasNext(); line++) {
            lines.set(line, SECRET.matcher(each.next()).find());
        }
        return lines;
    }

    private void take(Matcher token) {
        if (token.group("comment") != null) {
            if (inValue
                    && words > 0
                    && text.substring(token.start() - 1, token.start()).matches("[^\\s\"]")
                    && secretLines.get(line)) {
                throw problem(
                        "a comment begins inside this value; put the value in quotes, or a space before the comment");
            }
            return;
        }
        if (token.group().indexOf('\uFFFD') >= 0) {
            throw problem("this line is not text in UTF-8 or UTF-16; save the file as UTF-8");
        }
        if (token.group("quoted") != null) {
            boolean open = token.group("closed") == null && !token.group().startsWith("\"\"\"");
            if (open && token.group().chars().anyMatch(next -> CURLY.indexOf(next) >= 0)) {
                throw curly(token.start());
            }
            piece(token);
        } else if (token.group("path") != null) {
            substitutions.add(
                    new Substitution(token.group("path").strip(), new Location(file, line), secretLines.get(line)));
            piece(token);
        } else if (token.group("endpoint") != null) {
            throw problem("a value with a colon needs quotes" + fix(token.group()));
        } else if (token.group("word") != null) {
            piece(token);
            word(token.group(), token.start());
        } else if (token.group().equals("+=")) {
            throw problem("+= is not supported; write the whole list in brackets");
        } else {
            mark(token.group().charAt(0), token.start());
        }
    }

    private void piece(Matcher token) {
        if (words++ == 0) {
            valueStart = token.start();
            if (!inValue) {
                key(token.group());
            }
        }
        if (words == 2
                && !inValue
                && SECRET_AND_SPACE
                        .matcher(text)
                        .region(valueStart, token.start())
                        .matches()) {
            throw problem("a key and its value need = between them" + fix(""));
        }
        if (words > MAX_WORDS) {
            throw problem("one key or value has more than the limit of " + MAX_WORDS + " words; put it in quotes");
        }
    }

    private void key(String key) {
        if (++keys > MAX_KEYS) {
            throw problem("the file has more than the limit of " + MAX_KEYS + " keys");
        }
        int dot = key.indexOf('.');
        repeatedKeys += levels.element().keys.add(dot < 0 ? key : key.substring(0, dot)) ? 0 : 1;
    }

    private void word(String word, int at) {
        if (words > 1) {
            return;
        }
        if (word.startsWith("'")) {
            throw problem("single quotes do not quote in this format"
                    + fix(valueFrom(at).replace("'", "")));
        }
        if (inValue) {
            Matcher number = THOUSANDS.matcher(text).region(at, text.length());
            if (!inList() && number.lookingAt() && !secretLines.get(line)) {
                throw problem("a comma ends a value; write " + number.group().replace(",", ""));
            }
        } else {
            Matcher include = INCLUDE.matcher(text).region(at, text.length());
            if (include.lookingAt()) {
                corrected.replace(at, include.end(), include.group().toLowerCase(Locale.ROOT));
            }
        }
    }

    private void mark(char mark, int at) {
        if (CURLY.indexOf(mark) >= 0) {
            throw curly(at);
        } else if (mark == '=' || (mark == ':' && !inValue)) {
            begin(true);
        } else if (mark == '{' && inValue && words > 0 && valueFrom(at).matches("\\{[0-9]+,[0-9]*}.*")) {
            throw problem("a value with braces needs quotes" + fix(valueFrom(valueStart)));
        } else if (mark == '{' || mark == '[') {
            open(mark == '[');
        } else if (mark == '}' || mark == ']') {
            if (levels.size() > 1) {
                levels.pop();
            }
            begin(inList());
        } else if (mark == ',' || mark == '\n') {
            levels.element().joined = 0;
            begin(inList());
        } else if (mark == '*' && at > 0 && text.charAt(at - 1) == '/') {
            throw problem("a comment begins with # or //, on each of its lines");
        } else if (inValue && RESERVED.indexOf(mark) >= 0) {
            String cause = mark == ':' ? "a colon" : String.valueOf(mark);
            throw problem("a value with " + (secretLines.get(line) ? "punctuation" : cause) + " needs quotes"
                    + fix(valueFrom(words == 0 ? at : valueStart)));
        }
    }

    private void open(boolean list) {
        if (++levels.element().joined > MAX_JOINED) {
            throw problem("one value joins more than the limit of " + MAX_JOINED + " lists or blocks");
        }
        if (levels.size() > MAX_DEPTH) {
            throw problem("nested deeper than the limit of " + MAX_DEPTH);
        }
        levels.push(new Level(list));
        begin(list);
    }

    private void begin(boolean value) {
        inValue = value;
        words = 0;
    }

    private boolean inList() {
        return levels.element().list;
    }

    private String valueFrom(int at) {
        Matcher value = REST_OF_VALUE.matcher(text).region(at, text.length());
        return value.lookingAt() ? value.group().replaceFirst("\\s//.*", "").strip() : "";
    }

    private InputException curly(int at) {
        String inside =
                text.substring(at + 1, Math.min(text.length(), at + 200)).split("[\"\n" + CURLY + "]", 2)[0];
        return problem("this line has curly quotes where straight ones belong" + fix(inside));
    }

    private String fix(String value) {
        return "; write "
                + (secretLines.get(line) ? "the value between two \"" : Text.quoted(value.replace("\\", "\\\\")));
    }

    private InputException problem(String message) {
        return new InputException(new Location(file, line), message);
    }

    private static final class Level {
        final boolean list;

        /** The first parts of the keys that it has had. */
        final Set<String> keys = new HashSet<>();

        /** The brackets that the present value has opened. */
        int joined;

        Level(boolean list) {
            this.list = list;
        }
    }
}
