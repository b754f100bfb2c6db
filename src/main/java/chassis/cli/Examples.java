package chassis.cli;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.UsageMessageSpec;

/** The examples at the end of each command's help. They are in {@code examples.txt}, which is read only for help. */
final class Examples {
    /** One example. Its command starts with the word chassis. */
    record Example(String command, String effect) {}

    /** The help of {@code chassis} itself shows this many from the top of the file. */
    private static final int FOR_A_NEWCOMER = 4;

    private Examples() {}

    static CommandLine addTo(CommandLine command) {
        command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_FOOTER, Examples::render);
        command.getSubcommands().values().forEach(Examples::addTo);
        return command;
    }

    /** The examples of a command such as "chassis bench", which include those of its subcommands. */
    static List<Example> of(String command) {
        List<Example> all = all();
        return command.contains(" ")
                ? all.stream()
                        .filter(example -> (example.command + " ").startsWith(command + " "))
                        .toList()
                : all.subList(0, FOR_A_NEWCOMER);
    }

    static List<Example> all() {
        try {
            return Resources.readLines(Resources.getResource(Examples.class, "examples.txt"), StandardCharsets.UTF_8)
                    .stream()
                    .filter(line -> !line.isBlank())
                    .map(line -> line.split(" +# ", 2))
                    .map(parts -> new Example(parts[0], parts[1]))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String render(Help help) {
        return of(help.commandSpec().qualifiedName()).stream()
                .map(example -> "  # " + example.effect + "\n  "
                        + help.ansi().string("@|bold " + example.command + "|@") + "\n")
                .collect(Collectors.joining("", help.footer() + "\nExamples:\n", ""));
    }
}
