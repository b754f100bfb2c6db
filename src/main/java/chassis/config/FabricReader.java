package chassis.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the {@code fabric} block, and sees that a fabric which leaves the host is not open by oversight. */
final class FabricReader {
    private FabricReader() {}

    /** The folder of the certificates, or null for a fabric without TLS. It need not exist before a node starts. */
    static @Nullable Path certificates(Section chassis, Path file, List<String> warnings) {
        Section fabric = chassis.section("fabric").allow("tls", "certificates");
        if (fabric.find("tls").map(Value::bool).orElse(fabric.has("certificates"))) {
            Value written = fabric.get("certificates", "certificates");
            Path folder = written.pathBeside(file);
            if (!Files.isDirectory(folder)) {
                warnings.add(written.describe("there is no folder " + folder + "; chassis certificates makes it"));
            }
            return folder;
        }
        exposed(chassis).ifPresent(address -> {
            if (!fabric.has("tls")) {
                throw address.error(address.text() + " is not a loopback address, so the fabric needs mutual TLS;"
                        + " set chassis.fabric.tls = on and run chassis certificates, or opt out with"
                        + " chassis.fabric.tls = off");
            }
            warnings.add(address.describe("with tls = off the fabric has no authentication, so whoever can reach "
                    + address.text() + " controls the chassis"));
        });
        return null;
    }

    private static Optional<Value> exposed(Section chassis) {
        return Stream.of("engines", "line-cards")
                .flatMap(kind -> chassis.section(kind).named().values().stream())
                .flatMap(node -> node.find("fabric").stream())
                .filter(address -> !address.listenAddress().address().loopback())
                .findFirst();
    }
}
