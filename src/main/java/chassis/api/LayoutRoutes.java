package chassis.api;

import chassis.config.ChassisConfig;
import chassis.config.FaultReader;
import chassis.config.NodeConfig;
import chassis.config.RedundancyConfig;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.redundancy.Watermarks;
import chassis.redundancy.overlay.Protocol;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What the chassis is made of. */
record LayoutRoutes(ServedNode node) {
    /**
     * The chassis as it is configured.
     *
     * @param node the one that answers
     * @param timeMillis since 1970, by its clock
     */
    record Layout(
            String node,
            long timeMillis,
            long asn,
            IpAddress routerId,
            RedundancyConfig.Topology topology,
            boolean nonStopRouting,
            Buffer socketBuffer,
            Map<String, Slot> engines,
            Map<String, Slot> cards) {
        record Buffer(int bytes, int highWatermarkBytes, int lowWatermarkBytes) {}

        /** A node, with the processes that can be crashed and those that can be made to hang. */
        record Slot(Endpoint api, List<String> processes, List<String> hangable) {}
    }

    List<Route> routes() {
        return List.of(Route.get("chassis", "The nodes and the buffers' limits, as configured. It asks no other node.")
                .answers(Layout.class, request -> layout(node.chassis())));
    }

    private Layout layout(ChassisConfig chassis) {
        Watermarks marks = chassis.redundancy().buffer().watermarks();
        return new Layout(
                node.name(),
                System.currentTimeMillis(),
                chassis.asn(),
                chassis.routerId(),
                chassis.redundancy().topology(),
                chassis.redundancy().nonStopRouting(),
                new Layout.Buffer(marks.capacity(), marks.high(), marks.low()),
                slots(chassis, chassis.engines()),
                slots(chassis, chassis.cards()));
    }

    private static Map<String, Layout.Slot> slots(ChassisConfig chassis, Map<String, NodeConfig> nodes) {
        // Hanging a protocol that is not configured would show nothing.
        List<String> protocols = Stream.of(Protocol.values())
                .filter(protocol -> protocol != Protocol.RIP || chassis.rip() != null)
                .map(Protocol::keyword)
                .toList();
        Map<String, Layout.Slot> slots = new TreeMap<>();
        nodes.forEach((name, node) -> slots.put(
                name,
                new Layout.Slot(
                        ApiClient.endpoint(node),
                        FaultReader.processes(chassis, name),
                        chassis.engines().containsKey(name) ? protocols : List.of())));
        return slots;
    }
}
