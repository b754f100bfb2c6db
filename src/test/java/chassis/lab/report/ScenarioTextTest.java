package chassis.lab.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTextTest {
    @TempDir
    Path folder;

    @Test
    void aFileIsShownAsItWasWritten() throws IOException {
        ScenarioText shown = read("# One thing. And\n# another.\n\nseed = 7   # lucky\nrip { key = sesame }\n");
        assertThat(shown.summary()).isEqualTo("One thing.");
        assertThat(shown.about()).isEqualTo("One thing. And another.");
        assertThat(shown.text()).endsWith("seed = 7   # lucky\nrip { key = \"(hidden)\" }\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "peer.password = open sesame",
                "peer { \"password\" : \"}, sesame\" }",
                "key = \"\\\"sesame\"",
                "key = \"\"\"open\nsesame\"\"\"",
                "key = \"ses\\u0061me\"",
                "key =\n  sesame",
                "# The word is sesame.\nkey = sesame",
                "# password = sesame\n",
                "key = sesame\nkey = other",
                "word = sesame\nrip.keys = [{ key = ${word} }]",
                "a = open-sesa, b = me-please\nkey = ${a}${b}",
                "a = sesame\nkey = ${a}\"x\"",
                "include \"more.conf\""
            })
    void aSecretIsHiddenHoweverItIsWritten(String text) throws IOException {
        Files.writeString(folder.resolve("more.conf"), "peer.password = sesame");
        ScenarioText shown = read(text + "\nseed = 7");
        assertThat(shown.about() + shown.text()).doesNotContain("ses").contains("(hidden)", "seed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-8"})
    void theEncodingAndTheLineEndsMakeNoDifference(String encoding) throws IOException {
        String text = "# One thing.\nkey = sesame\nseed = 7\n";
        for (String end : new String[] {"\r\n", "\r"}) {
            Path file = Files.write(
                    folder.resolve("other.conf"), text.replace("\n", end).getBytes(encoding));
            assertThat(ScenarioText.read(file)).isEqualTo(read(text));
        }
    }

    private ScenarioText read(String text) throws IOException {
        return ScenarioText.read(Files.writeString(folder.resolve("trial.conf"), text));
    }
}
