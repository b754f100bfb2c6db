package chassis.fabric.status;

import java.util.List;

/** One of a card's interfaces: a packet port, or a kernel interface that RIP runs on. */
public record InterfaceStatus(String name, boolean enabled, boolean up, List<String> addresses) {}
