package chassis.interop;

import chassis.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.stream.Collectors;

/** BIRD 2 in a namespace, with its files in a folder. */
record BirdProcess(Namespace namespace, Path folder) {
    /** The lines of a static protocol. */
    static String blackholes(Collection<String> prefixes) {
        return prefixes.stream()
                .map(prefix -> "route " + prefix + " blackhole; ")
                .collect(Collectors.joining());
    }

    void start(String flags, String configuration) throws IOException {
        namespace.spawn(
                log(),
                Needs.program("bird", "bird2"),
                flags,
                "-c",
                write(configuration),
                "-s",
                folder.resolve("bird.ctl"));
    }

    void reconfigure(String configuration) throws IOException {
        write(configuration);
        birdc("configure");
    }

    String birdc(String command) throws IOException {
        return namespace.run(Needs.program("birdc", "bird2"), "-s", folder.resolve("bird.ctl"), command);
    }

    Path log() {
        return folder.resolve("bird.log");
    }

    private Path write(String configuration) throws IOException {
        return Files.writeString(folder.resolve("bird.conf"), configuration);
    }
}
