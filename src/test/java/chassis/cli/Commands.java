package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import chassis.testing.Output;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs a command in this JVM. */
final class Commands {
    private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)");

    private Commands() {}

    /** The line starts with the word chassis. What a shell would keep for itself is left out. */
    static void assertParses(String line) {
        String[] arguments = WORD.matcher(line.split(" +[#>|&]|;", 2)[0])
                .results()
                .skip(1)
                .map(word -> word.group(3) != null
                        ? word.group(3)
                        : word.group().substring(1, word.group().length() - 1))
                .toArray(String[]::new);
        assertThatCode(() -> Main.commandLine().parseArgs(arguments)).as(line).doesNotThrowAnyException();
        Stream.of(arguments)
                .filter(word -> word.matches("(scenarios|conf)/[-\\w]+\\.conf"))
                .forEach(file -> assertThat(Path.of(file)).exists());
    }

    static Output run(String words, Path configuration) {
        return run(Stream.concat(Stream.of(words.split(" ")), Stream.of(configuration.toString()))
                .toArray(String[]::new));
    }

    static Output run(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(arguments);
        return new Output(status, out.toString(), err.toString());
    }
}
