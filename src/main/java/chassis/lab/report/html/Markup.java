package chassis.lab.report.html;

import chassis.config.Text;
import com.google.common.html.HtmlEscapers;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** HTML or SVG under construction. A template is markup, and whatever fills it is text. */
final class Markup {
    private final StringBuilder out = new StringBuilder();

    /** Fills in the template as {@link String#format} does, with every value but a number escaped. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation is Error Prone's own, and not on the class path.
    Markup add(String template, Object... values) {
        Object[] safe = Arrays.stream(values)
                .map(value -> value instanceof Number ? value : escape(value.toString()))
                .toArray();
        out.append(String.format(Locale.ROOT, template, safe));
        return this;
    }

    /** For markup that ships with the product. */
    Markup trusted(String markup) {
        out.append(markup);
        return this;
    }

    @Override
    public String toString() {
        return out.toString();
    }

    private static String escape(String text) {
        return HtmlEscapers.htmlEscaper()
                .escape(text.replace('\t', ' ').lines().map(Text::printable).collect(Collectors.joining("\n")));
    }
}
