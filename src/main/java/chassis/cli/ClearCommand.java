package chassis.cli;

import chassis.api.PeerRoutes.Cleared;
import chassis.config.ChassisConfig;
import com.fasterxml.jackson.core.type.TypeReference;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chassis clear}. */
@Command(name = "clear", description = "Reset the BGP session with one peer, or have its routes sent again.")
final class ClearCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "PEER", description = "Its name in the configuration, or its address.")
    private String peer;

    @Option(names = "--hard", description = "Neither side keeps the other's routes (RFC 8538).")
    private boolean hard;

    @Option(
            names = "--soft",
            arity = "0..1",
            fallbackValue = "both",
            paramLabel = "in|out",
            description = "Keep the session. Ask the peer for its routes (in), send it ours (out), or both.")
    private @Nullable String soft;

    @Option(
            names = {"-m", "--message"},
            paramLabel = "TEXT",
            description = "Tell the peer why, in up to 255 bytes (RFC 9003).")
    private @Nullable String message;

    @Mixin
    private ConfigOption config;

    @Override
    public void run() {
        ChassisConfig chassis = config.read().chassis();
        Map<String, Object> body = new HashMap<>(Map.of("peer", peer, "hard", hard));
        if (soft != null) {
            body.put("soft", soft);
        }
        if (message != null) {
            body.put("message", message);
        }
        Cleared cleared = PeerArgument.call(
                peer,
                chassis,
                () -> new Remote(chassis).any().post("sessions/clear", body, new TypeReference<Cleared>() {}));
        spec.commandLine().getOut().println(describe(cleared));
    }

    private static String describe(Cleared cleared) {
        String name = cleared.peer();
        if (cleared.soft() == null) {
            return "cleared " + name + (cleared.hard() ? " with a hard reset" : "");
        }
        return switch (cleared.soft()) {
            case IN -> "asked " + name + " for its routes again";
            case OUT -> "sending " + name + " its routes again";
            case BOTH -> "asked " + name + " for its routes again, and sending it ours";
        };
    }
}
