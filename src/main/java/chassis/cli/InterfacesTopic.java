package chassis.cli;

import chassis.fabric.status.InterfaceStatus;
import com.fasterxml.jackson.core.type.TypeReference;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** {@code show interfaces}. */
final class InterfacesTopic implements Topic {

    @Override
    public String name() {
        return "interfaces";
    }

    @Override
    public List<Usage> usage() {
        return List.of(new Usage("", "the state of each card's packet ports and RIP interfaces"));
    }

    @Override
    public void show(Showing showing) {
        showing.takesAtMost(0);
        showing.print(
                showing.remote()
                        .ask(client ->
                                client.get("interfaces", new TypeReference<Map<String, List<InterfaceStatus>>>() {})),
                InterfacesTopic::display);
    }

    private static String display(Map<String, List<InterfaceStatus>> cards) {
        Table table = new Table("Interface", "State", "Addresses");
        new TreeMap<>(cards)
                .forEach((card, interfaces) -> interfaces.forEach(each -> {
                    String link = each.up() ? "up" : "down";
                    table.row(
                            card + "/" + each.name(),
                            each.enabled() ? link : "disabled",
                            String.join(", ", each.addresses()));
                }));
        return table.toString();
    }
}
