package chassis.lab.bench.router;

import chassis.lab.netns.Program;
import chassis.lab.netns.Sandbox;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The kinds of router. */
public enum Contender {
    CHASSIS("Chassis", null),
    BIRD("BIRD", Program.BIRD),
    FRR("FRR", Program.BGPD);

    private final String title;
    private final @Nullable Program program;

    Contender(String title, @Nullable Program program) {
        this.title = title;
        this.program = program;
    }

    public String title() {
        return title;
    }

    /** Why it cannot be measured here, if it cannot. */
    public Optional<String> absence() {
        return program == null || program.installed()
                ? Optional.empty()
                : Optional.of(title + " is skipped, as it is not installed; on Debian: apt install "
                        + program.debianPackage());
    }

    public Router create(Sandbox sandbox, Wiring wiring) {
        return switch (this) {
            case CHASSIS -> new ChassisRouter(sandbox, wiring, false);
            case BIRD -> new Daemon(sandbox, wiring, BirdSetup.write(sandbox, wiring), List.of("-R"));
            case FRR -> new Daemon(sandbox, wiring, FrrSetup.write(sandbox, wiring), List.of());
        };
    }
}
