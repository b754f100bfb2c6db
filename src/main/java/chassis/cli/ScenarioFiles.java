package chassis.cli;

import chassis.config.InputException;
import chassis.config.Text;
import chassis.fabric.StateFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Finds the scenarios that a command line names: by file, by folder, or by a shipped one's name. */
final class ScenarioFiles {
    private static final String SUFFIX = ".conf";

    private ScenarioFiles() {}

    static Path shipped() {
        return Path.of(System.getProperty("chassis.home", "."), "scenarios");
    }

    static List<Path> find(List<Path> arguments) {
        return arguments.stream()
                .flatMap(argument -> Files.isDirectory(argument) ? in(argument).stream() : Stream.of(file(argument)))
                .toList();
    }

    /** A file that exists comes before a shipped scenario of that name. */
    static Path file(Path argument) {
        String word = argument.toString();
        if (Files.exists(argument) || !word.matches("[\\w-]+") || !Files.isDirectory(shipped())) {
            return argument;
        }
        List<String> names = in(shipped()).stream().map(ScenarioFiles::name).toList();
        if (!names.contains(word)) {
            throw new InputException("no file and no shipped scenario is named " + Text.quoted(word) + "; "
                    + Text.suggestion(word, names));
        }
        return shipped().resolve(word + SUFFIX);
    }

    static String name(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("\\.conf$", "");
    }

    private static List<Path> in(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> files = entries.filter(file -> file.toString().endsWith(SUFFIX))
                    .filter(file -> !name(file).startsWith(".") && !Files.isDirectory(file))
                    .sorted(Comparator.comparing(ScenarioFiles::name))
                    .toList();
            if (files.isEmpty()) {
                throw new InputException("the folder " + folder + " has no scenario; their names end in " + SUFFIX);
            }
            return files;
        } catch (IOException e) {
            throw new InputException("cannot read the folder " + folder + ": " + StateFolder.describe(e));
        }
    }
}
