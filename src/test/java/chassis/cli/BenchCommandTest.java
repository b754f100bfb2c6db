package chassis.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.api.Json;
import chassis.testing.Needs;
import chassis.testing.Output;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchCommandTest {
    @TempDir
    private Path folder;

    @Test
    void itCountsTheDistinctPrefixesOfBothFamilies() throws IOException {
        String list = "\uFEFF# a list\r\n0.0.0.0/0\r\n\r\n10.0.0.0/8 # twice\n10.0.0.0/8\n 2001:db8::/32";
        JsonNode result = measure(write(list.getBytes(UTF_8)));
        assertThat(result.get("entries").asInt()).isEqualTo(3);
        assertThat(result.get("lookupsPerSecond").asLong()).isPositive();
        assertThat(result.get("sweepMillis").asDouble()).isPositive();
    }

    @Test
    void noLookupFailsWhileAFullTableIsSwept() throws IOException {
        JsonNode result = measure(Needs.shared("data/prefixes/ris-as3333.20260511.prefixes-v4.txt.gz"));
        assertThat(result.get("entries").asInt()).isEqualTo(1_042_325);
        assertThat(result.get("lookupsDuringSweep").asInt()).isGreaterThan(1000);
        assertThat(result.get("failedLookups").asInt()).isZero();
    }

    @Test
    void badInputIsNamedByFileAndLine() throws IOException {
        refused(folder.resolve("list"), ": no such file");
        refused(write(new byte[0]), ": has no prefixes");
        refused(write(gzip("10.0.0.0/8\n\n10.0.0.1/8\n")), ":3: 10.0.0.1/8 has host bits set");
        refused(write(gzip("\033[2J\n")), ":1: \"?[2J\" is not a prefix");
        refused(write(gzip("1".repeat(1001))), ":1: the line is longer than the limit");
        refused(write(gzip("\n".repeat(5_000_001))), ":5000001: the file has more than the limit");
        refused(write(new byte[8]), ":1: this is not text");
        refused(write(Arrays.copyOf(gzip("10.0.0.0/8\n"), 15)), ": is damaged or cut short");
    }

    private static JsonNode measure(Path file) throws IOException {
        return Json.MAPPER.readTree(Commands.run("bench lookup --json", file).success());
    }

    private static void refused(Path file, String message) {
        Output output = Commands.run("bench lookup", file);
        assertThat(output.status()).isEqualTo(Main.BAD_INPUT);
        assertThat(output.err()).startsWith("error: " + file + message);
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }

    private Path write(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("list"), bytes);
    }
}
