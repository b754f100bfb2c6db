package chassis.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HoconFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-8, false", "UTF-16LE, true", "UTF-16LE, false", "UTF-16BE, true", "UTF-16BE, false"
    })
    void readsWhatAnyEditorSaves(String charset, boolean mark) throws IOException {
        String text = (mark ? "\uFEFF" : "") + "# “note” {{\r\n\r\n\tname = \"é\"\r\n";
        Value name = HoconFile.read(Files.writeString(folder.resolve("a.conf"), text, Charset.forName(charset)))
                .get("name");
        assertThat(name.text()).isEqualTo("é");
        assertThat(name.location().line()).isEqualTo(3);
    }

    @Test
    void readsJsonFollowedByAnEmptyBlock() throws IOException {
        Section top = read("a {\n \"b\":{\"c\":\"1:2:3\"},\n \"d\":true}\na {\n\n}\n");
        assertThat(top.section("a").section("b").get("c").text()).isEqualTo("1:2:3");
        assertThat(top.section("a").location().line()).isOne();
    }

    @Test
    void anIncludedKeyNamesItsOwnFile() throws IOException {
        Path included = Files.writeString(folder.resolve("more.conf"), "\na.wrong = 1\n");
        assertThatThrownBy(() ->
                        read("a.right = 1\ninclude \"more.conf\"").section("a").allow("right"))
                .hasMessageStartingWith(included + ":2: unknown key \"wrong\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            include url("file:///no-such.conf") | a.conf:1: an include reads local files only
            include "file:///no-such.conf"      | a.conf:1: an include reads local files only
            include classpath("reference.conf") | a.conf:1: an include reads local files only
            include "absent.conf"               | a.conf:1: the included file
            include "a.conf"                    | includes itself
            include "."                         | is not a regular file
            a += 1                              | a.conf:1: += is not supported
            a = ${HOME}                         | a.conf:1: ${HOME} refers to nothing
            a = x, b = ${a}${a}, c = ${b}${b}   | refers to another substitution
            a = x, a = ${a}${a}                 | refers to another substitution
            """)
    void refusesWhatReachesBeyondTheFile(String text, String message) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    @Test
    void aTemplateIsNotAnUnknownKey() throws IOException {
        Section peer = read("common { x = 1 }\npeer = ${common} { y = 2 }")
                .allow("peer")
                .section("peer");
        assertThat(peer.keys()).containsExactly("x", "y");
    }

    @Test
    void refusesBeyondTheLimits() {
        assertThatThrownBy(() -> read("a = " + "[".repeat(100_000))).hasMessageContaining("limit of 32");
        assertThatThrownBy(() -> read("a.".repeat(100_000) + "a = 1")).hasMessageContaining("limit of 32");
        assertThatThrownBy(() -> read("a = " + "[1]".repeat(17))).hasMessageContaining("limit of 16 lists");
        assertThatThrownBy(() -> read("a = " + "x ".repeat(100_000))).hasMessageContaining("limit of 1000 words");
        assertThatThrownBy(() -> read("a.b = 1\n".repeat(20_001)))
                .hasMessageContaining("come back to an earlier block");
        assertThatThrownBy(() -> read("a { b = 1 }\n".repeat(20_001)))
                .hasMessageContaining("come back to an earlier block");
        assertThatThrownBy(() -> read("a=1#\n".repeat(100_001))).hasMessageContaining("limit of 100000 keys");
        assertThatThrownBy(() -> read("a = [" + "${b},".repeat(10_001)))
                .hasMessageContaining("limit of 10000 substitutions");
        assertThatThrownBy(() -> read("#".repeat(TextFile.MAX_BYTES + 1))).hasMessageContaining("limit of 4MiB");
        assertThatThrownBy(() -> read("a = " + "x".repeat(100_000) + "\nb = " + "${a}".repeat(50)))
                .hasMessageContaining("limit of 4MiB");
    }

    @Test
    void refusesBinaryFiles() throws IOException {
        Path file = Files.write(folder.resolve("a.conf"), new byte[] {0x1f, (byte) 0x8b, 8, 0});
        assertThatThrownBy(() -> HoconFile.read(file)).hasMessageContaining("is not text");
    }

    @Test
    void keepsControlCharactersOutOfMessages() {
        assertThatThrownBy(() -> read("\"\\u001b[2J\" = 1").allow("a")).hasMessageContaining("\"?[2J\"");
    }

    private Section read(String text) throws IOException {
        return HoconFile.read(Files.writeString(folder.resolve("a.conf"), text));
    }
}
