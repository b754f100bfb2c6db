package chassis.cli;

import chassis.api.ApiClient;
import chassis.fabric.status.Binding;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** {@code show bindings}. */
final class BindingsTopic implements Topic {

    @Override
    public String name() {
        return "bindings";
    }

    @Override
    public List<Usage> usage() {
        return List.of(new Usage("", "each card's engines for each protocol, their states and paths"));
    }

    @Override
    public void show(Showing showing) {
        showing.takesAtMost(0);
        showing.print(showing.remote().ask(ApiClient::bindings), BindingsTopic::display);
    }

    private static String display(Map<String, Map<String, Binding>> cards) {
        Table table = new Table("Card", "Protocol", "Epoch", "Engine", "State", "Messages", "Path");
        new TreeMap<>(cards)
                .forEach((card, protocols) -> new TreeMap<>(protocols).forEach((protocol, binding) -> {
                    if (binding.engines().isEmpty()) {
                        table.row(card, protocol, null, null, "unbound", null, null);
                    }
                    binding.engines()
                            .forEach((name, engine) -> table.row(
                                    card,
                                    protocol,
                                    binding.epoch(),
                                    name,
                                    engine.state().keyword(),
                                    binding.messages() == 0
                                            ? null
                                            : engine.acknowledged() + " of " + binding.messages(),
                                    engine.path().isEmpty() ? "none" : String.join(" > ", engine.path())));
                }));
        return table.toString();
    }
}
