package chassis.fabric;

import chassis.fabric.status.InterfaceStatus;
import chassis.rip.RipStatus;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;

/** The cards' bindings and interfaces, and the protocols that run on them. It fails as {@link ChassisView} does. */
public interface BindingView {

    /** By card, for those that answer. */
    CompletionStage<Map<String, List<InterfaceStatus>>> interfaces();

    /** Has the card's RTM enable or disable an interface, and completes once the card has done so. */
    CompletionStage<InterfaceStatus> enable(String card, String name, boolean enabled);

    /** From the engine on which RIP is active. */
    CompletionStage<RipStatus> rip(int limit);
}
