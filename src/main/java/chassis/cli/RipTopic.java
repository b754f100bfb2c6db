package chassis.cli;

import static chassis.cli.Displays.count;
import static chassis.cli.Displays.line;

import chassis.config.Text;
import chassis.rip.Counter;
import chassis.rip.RipStatus;
import com.fasterxml.jackson.core.type.TypeReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code show rip}. */
final class RipTopic implements Topic {

    @Override
    public String name() {
        return "rip";
    }

    @Override
    public List<Usage> usage() {
        return List.of(new Usage("", "RIP's interfaces, neighbours, counters and routes"));
    }

    @Override
    public void show(Showing showing) {
        showing.takesAtMost(0);
        String route = "rip?limit=" + showing.limit();
        showing.print(
                showing.remote().ask(client -> client.get(route, new TypeReference<RipStatus>() {})),
                RipTopic::display);
    }

    private static String display(RipStatus status) {
        return String.join("\n", circuits(status), neighbours(status), counters(status), routes(status));
    }

    private static String circuits(RipStatus status) {
        Table table = new Table("Runs on", "State", "Addresses", "Cost", "Authentication");
        for (RipStatus.CircuitRow circuit : status.circuits()) {
            String working = circuit.passive() ? "passive" : "up";
            table.row(
                    circuit.name(),
                    circuit.up() ? working : "down",
                    circuit.addresses().isEmpty() ? null : String.join(", ", circuit.addresses()),
                    circuit.cost(),
                    circuit.authentication());
        }
        return table.toString();
    }

    private static String neighbours(RipStatus status) {
        Table table = new Table("Neighbour", "On", "Last heard", "Routes");
        for (RipStatus.NeighbourRow neighbour : status.neighbours()) {
            table.row(
                    neighbour.address(),
                    neighbour.circuit(),
                    seconds(neighbour.silentMillis()) + " ago",
                    neighbour.routes());
        }
        return status.neighbours().isEmpty() ? line("No neighbour is heard") : table.toString();
    }

    /** Those of problems are shown once there is one. */
    private static String counters(RipStatus status) {
        Table table = new Table("Counter", "Count");
        for (Counter counter : Counter.values()) {
            if (status.count(counter) > 0 || counter == Counter.PACKETS_RECEIVED || counter == Counter.PACKETS_SENT) {
                table.row(counter, status.count(counter));
            }
        }
        String problem = status.lastProblem();
        return table + (problem == null ? "" : line("Last problem: " + Text.printable(problem)));
    }

    private static String routes(RipStatus status) {
        Table table = new Table("Prefix", "Source", "Metric", "Tag", "Next hop", "On", "Expires in");
        for (RipStatus.RouteRow route : status.routes()) {
            table.row(
                    route.prefix(),
                    route.origin(),
                    route.metric(),
                    route.tag(),
                    route.nextHop(),
                    route.circuit(),
                    seconds(route.expiresMillis()));
        }
        return line(count(status.routes().size(), status.routeCount(), "route", "routes")) + table;
    }

    private static @Nullable String seconds(@Nullable Long millis) {
        return millis == null ? null : millis / 1000 + "s";
    }
}
