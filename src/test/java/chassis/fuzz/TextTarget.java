package chassis.fuzz;

import chassis.config.Configuration;
import chassis.config.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** A configuration with its policies. One that names other files is passed over, so that no run opens any. */
final class TextTarget implements Target {
    private static final Path FILE = Path.of("target", "fuzz", "text", "input.conf");
    private static final Pattern NAMES_A_FILE = Pattern.compile("(?i)include|file|\\\\u|\\x00");

    @Override
    public boolean read(byte[] input) {
        if (NAMES_A_FILE.matcher(new String(input, StandardCharsets.ISO_8859_1)).find()) {
            return false;
        }
        try {
            Files.createDirectories(FILE.getParent());
            Configuration.read(Files.write(FILE, input));
            return true;
        } catch (InputException e) {
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Substitutions may repeat text up to the limit of a file. */
    @Override
    public long allowanceBytes(byte[] input) {
        return 64 << 20;
    }

    @Override
    public List<byte[]> seeds() {
        return List.of("""
                common { import = p, export = all } # a comment
                chassis {
                  asn = 1.10, router-id = 192.0.2.1
                  engines.re0 { fabric = "127.0.0.1:25520", api = "127.0.0.1:8520" }
                  line-cards.lc0 { fabric = "127.0.0.1:25530", api = "127.0.0.1:8530" }
                  bgp.peers.a = ${common} { address = 192.0.2.2, asn = AS65001, hold-time = 9s }
                  bgp.prefix-lists.l = ["10.0.0.0/8 ge 9 le 24", "2001:db8::/32{32,48}"]
                  bgp.policies.p.rules = [{
                    match { prefix-list = l, as-path = "^(1|[^2 3-4])+ .{1,2}$", community = ["1:*", "rt:1.2.3.4:5-6"] }
                    set { prepend = [1], add-communities = [no-export, "1:2:3"] }, action = accept
                  }]
                }
                """.getBytes(StandardCharsets.UTF_8));
    }
}
