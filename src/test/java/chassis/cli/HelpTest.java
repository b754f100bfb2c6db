package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.lab.process.NodeProcess;
import chassis.testing.Needs;
import chassis.testing.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class HelpTest {
    @Test
    void everyCommandsHelpHasAnExample() {
        withSubcommands(Main.commandLine()).forEach(command -> {
            String name = command.getCommandSpec().qualifiedName();
            assertThat(command.getUsageMessage(CommandLine.Help.Ansi.OFF))
                    .as("the help of %s, from examples.txt", name)
                    .containsPattern("(?s)Examples:.*\n  " + name);
        });
    }

    @Test
    void everyExampleParses() {
        Examples.all().forEach(example -> Commands.assertParses(example.command()));
    }

    @Test
    void bashCompletesCommandsAndOptions(@TempDir Path folder) throws IOException {
        String bash = Needs.program("bash", "bash").toString();
        Path script = Files.writeString(
                folder.resolve("completion"),
                Output.of(NodeProcess.commandLine("completion")).success());
        String complete = """
                source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"
                _complete_chassis; echo "${COMPREPLY[@]}"
                """;
        assertThat(Output.of(List.of(bash, "-c", complete, script.toString(), "./chassis", "swi"))
                        .success())
                .isEqualTo("switchover\n");
        assertThat(Output.of(List.of(bash, "-c", complete, script.toString(), "./chassis", "run", "--ju"))
                        .success())
                .isEqualTo("--junit\n");
    }

    @Test
    void noColorWinsOverAWishForColour() throws IOException {
        assertThat(help("--unset=NO_COLOR")).contains("\033[");
        assertThat(help("NO_COLOR=1")).doesNotContain("\033");
    }

    private static String help(String setting) throws IOException {
        return Output.of(Stream.concat(
                                Stream.of("env", setting, "CLICOLOR_FORCE=1"),
                                NodeProcess.commandLine("--help").stream())
                        .toList())
                .success();
    }

    private static Stream<CommandLine> withSubcommands(CommandLine command) {
        return Stream.concat(
                Stream.of(command), command.getSubcommands().values().stream().flatMap(HelpTest::withSubcommands));
    }
}
