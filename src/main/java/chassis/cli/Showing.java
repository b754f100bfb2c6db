package chassis.cli;

import chassis.api.Json;
import chassis.config.ChassisConfig;
import chassis.config.InputException;
import chassis.config.Text;
import chassis.config.Value;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One use of {@code show}, as its {@link Topic} sees it.
 *
 * @param words those after the topic's name
 * @param chassis from the file, which may have been edited since the chassis read it
 */
record Showing(
        String topic,
        List<String> words,
        ChassisConfig chassis,
        Remote remote,
        int limit,
        boolean stale,
        @Nullable String after,
        @Nullable String card,
        boolean json,
        PrintWriter out) {

    /** Refuses further words. */
    void takesAtMost(int count) {
        if (words.size() > count) {
            throw new InputException("show " + topic + " does not take " + Text.quoted(words.get(count))
                    + "; see ./chassis show --help");
        }
    }

    /** The first of the keywords that starts with this word. */
    String keyword(int index, List<String> keywords, String otherwise) {
        String typed = word(index, otherwise).toLowerCase(Locale.ROOT);
        return keywords.stream()
                .filter(keyword ->
                        keyword.startsWith(typed) || typed.equals(keyword + "s") || typed.equals(keyword + "-routes"))
                .findFirst()
                .orElseThrow(() -> new InputException("show " + topic + " does not take " + Text.quoted(typed) + "; "
                        + Text.suggestion(typed, keywords)));
    }

    String word(int index, String otherwise) {
        return index < words.size() ? words.get(index) : otherwise;
    }

    /** A word, to be read with the checks of a file. The label names it in an error. */
    Value value(int index, String label) {
        return Value.of(label, words.get(index));
    }

    String cardOrFirst() {
        return card == null
                ? chassis.cards().firstKey()
                : ConfigOption.reference("line card", card, chassis.cards().keySet());
    }

    /** Prints the answer's display, or with {@code --json} the answer itself. */
    <T> void print(T answer, Function<T, String> display) {
        out.print(json ? Json.pretty(answer) + "\n" : display.apply(answer));
        out.flush();
    }
}
