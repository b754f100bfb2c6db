package chassis.lab.netns;

import chassis.config.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The programs that the labs run, each with its Debian package. */
public enum Program {
    IP("iproute2"),
    BASH("bash"),
    BIRD("bird2"),
    BIRDC("bird2"),
    BGPD("frr"),
    VTYSH("frr"),
    PING("iputils-ping"),
    TRACEROUTE("traceroute"),
    TCPDUMP("tcpdump"),
    IPERF3("iperf3");

    private static final List<String> DAEMON_FOLDERS =
            List.of("/usr/sbin", "/sbin", "/usr/lib/frr", "/usr/libexec/frr");

    private final String debianPackage;

    Program(String debianPackage) {
        this.debianPackage = debianPackage;
    }

    /** Names everything that is missing at once. */
    public static void require(Program... programs) {
        List<Program> missing =
                Stream.of(programs).filter(program -> program.find().isEmpty()).toList();
        if (!missing.isEmpty()) {
            throw new InputException("this needs "
                    + missing.stream().map(Program::file).collect(Collectors.joining(", "))
                    + "; on Debian: apt install "
                    + missing.stream()
                            .map(program -> program.debianPackage)
                            .distinct()
                            .collect(Collectors.joining(" ")));
        }
    }

    public String path() {
        return find().map(Path::toString).orElse(file());
    }

    public boolean installed() {
        return find().isPresent();
    }

    public String debianPackage() {
        return debianPackage;
    }

    String file() {
        return name().toLowerCase(Locale.ROOT);
    }

    private Optional<Path> find() {
        String path = Objects.requireNonNullElse(System.getenv("PATH"), "/usr/bin");
        return Stream.concat(Stream.of(path.split(":", -1)), DAEMON_FOLDERS.stream())
                .filter(folder -> folder.startsWith("/"))
                .map(folder -> Path.of(folder, file()))
                .filter(Files::isExecutable)
                .findFirst();
    }
}
