package chassis.cli;

import chassis.config.ChassisConfig;
import chassis.config.InputException;
import chassis.config.Text;
import chassis.config.Value;
import chassis.fabric.status.InterfaceStatus;
import com.fasterxml.jackson.core.type.TypeReference;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chassis interface}. */
@Command(name = "interface", description = "Enable or disable a card's packet port or RIP interface.")
final class InterfaceCommand implements Runnable {

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "CARD/NAME", description = "As in show interfaces.")
    private String target;

    @Parameters(index = "1", paramLabel = "enable|disable", description = "It holds until the card restarts.")
    private String action;

    @Mixin
    private ConfigOption config;

    @Override
    public void run() {
        ChassisConfig chassis = config.read().chassis();
        String[] parts = target.split("/", 2);
        if (parts.length < 2) {
            throw new InputException(Text.quoted(target) + " is not an interface; write one like "
                    + chassis.cards().firstKey() + "/p0");
        }
        String card =
                ConfigOption.reference("line card", parts[0], chassis.cards().keySet());
        boolean enabled =
                Value.of("action", action).keyword(List.of("enable", "disable")).equals("enable");
        InterfaceStatus status = new Remote(chassis)
                .any()
                .post(
                        "interfaces",
                        Map.of("card", card, "name", parts[1], "enabled", enabled),
                        new TypeReference<>() {});
        spec.commandLine()
                .getOut()
                .println(Text.printable(card + "/" + status.name()) + " is "
                        + (status.enabled() ? "enabled" : "disabled"));
    }
}
