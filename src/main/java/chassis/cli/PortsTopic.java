package chassis.cli;

import chassis.fabric.status.PortStatus;
import com.fasterxml.jackson.core.type.TypeReference;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** {@code show ports}. */
final class PortsTopic implements Topic {
    @Override
    public String name() {
        return "ports";
    }

    @Override
    public List<Usage> usage() {
        return List.of(new Usage("", "the packet ports, their counters and their drops"));
    }

    @Override
    public void show(Showing showing) {
        showing.takesAtMost(0);
        String only = showing.card() == null ? null : showing.cardOrFirst();
        Map<String, Map<String, PortStatus>> cards =
                showing.remote().ask(api -> api.get("ports", new TypeReference<>() {}));
        cards.keySet().removeIf(card -> only != null && !card.equals(only));
        String silent = showing.chassis().cards().values().stream()
                .filter(card -> !card.ports().isEmpty() && !cards.containsKey(card.name()))
                .filter(card -> only == null || card.name().equals(only))
                .map(card -> card.name() + " does not answer.\n")
                .collect(Collectors.joining());
        showing.print(
                cards, any -> cards.isEmpty() && silent.isEmpty() ? "No packet ports.\n" : tables(cards) + silent);
    }

    private static String tables(Map<String, Map<String, PortStatus>> cards) {
        if (cards.isEmpty()) {
            return "";
        }
        Table links = new Table("Port", "State", "Medium", "MTU", "Addresses");
        Table counters =
                new Table("Port", "Received", "Sent", "Forwarded", "Punted", "Echoes", "ICMP errors", "Dropped");
        cards.forEach((card, ports) -> ports.forEach((name, port) -> {
            String fullName = card + "/" + name;
            links.row(fullName, port.state(), port.medium(), port.mtu(), String.join(" ", port.addresses()));
            counters.row(
                    fullName,
                    port.receivedPackets(),
                    port.sentPackets(),
                    port.forwarded(),
                    port.punted(),
                    port.echoReplies(),
                    port.icmpErrors(),
                    Displays.drops(port.dropped()));
        }));
        return links + "\n" + counters;
    }
}
