package chassis.api;

import chassis.bgp.session.SessionState;
import chassis.config.Text;
import chassis.fabric.status.Binding;
import chassis.fabric.status.EngineState;
import chassis.fabric.status.ForwardingListing;
import chassis.fabric.status.PortStatus;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.RouteListing;
import chassis.fabric.status.SessionStatus;
import chassis.fabric.status.TcpStatus;
import chassis.redundancy.Watermarks;
import chassis.rip.Counter;
import chassis.rip.RipStatus;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.Map;

/** The metrics that each of the chassis's status records gives. */
record StatusSamples(Samples samples) {
    void limits(Watermarks marks) {
        Labels none = Labels.EMPTY;
        samples.gauge("buffer_capacity_bytes", "The size of each socket buffer.", none, marks.capacity());
        samples.gauge("buffer_high_watermark_bytes", "Where life support starts.", none, marks.high());
        samples.gauge("buffer_low_watermark_bytes", "Where life support ends.", none, marks.low());
    }

    void redundancy(RedundancyStatus status) {
        samples.gauge("epoch", "It rises with each takeover.", Labels.EMPTY, status.epoch());
        samples.flag(
                "switchover_ready",
                "Whether a standby mirrors every established session.",
                Labels.EMPTY,
                status.switchoverReady());
        RedundancyStatus.Engine active =
                status.active() == null ? null : status.engines().get(status.active());
        status.engines().forEach((name, engine) -> {
            Labels labels = Labels.of("engine", name);
            oneOf("engine_state", "1 for the engine's state.", labels, "state", engine.state());
            boolean follows = engine.state() == EngineState.STANDBY || engine.state() == EngineState.SYNCING;
            if (follows && active != null) {
                long lag = Math.max(0, active.sequence() - engine.sequence());
                samples.gauge("engine_lag_entries", "Entries of the sync log that a standby lacks.", labels, lag);
                samples.gauge(
                        "engine_mirrored_sessions", "Sessions that it mirrors.", labels, engine.sessionsMirrored());
            }
        });
        status.cards()
                .forEach((name, card) ->
                        samples.flag("card_up", "Whether the card is heard.", Labels.of("card", name), card.up()));
    }

    void bindings(Map<String, Map<String, Binding>> cards) {
        cards.forEach((card, protocols) -> protocols.forEach((protocol, binding) -> {
            Labels labels = Labels.of("card", card, "protocol", protocol);
            samples.flag("binding_active", "Whether an engine serves the protocol.", labels, binding.active() != null);
            samples.gauge(
                    "binding_backups",
                    "Engines that could take it over.",
                    labels,
                    binding.backups().size());
            samples.gauge("binding_epoch", "It rises each time that the card grants it.", labels, binding.epoch());
        }));
    }

    void session(String peer, SessionStatus session) {
        Labels labels = Labels.of("peer", peer);
        boolean established = session.state() == SessionState.ESTABLISHED;
        samples.flag("session_established", "Whether the BGP session is established.", labels, established);
        oneOf("session_protection", "1 for the session's protection.", labels, "protection", session.protection());
        samples.gauge("session_up_seconds", "How long it has been established.", labels, session.upMillis() / 1000.0);
        samples.gauge("session_buffer_bytes", "Its fullest socket buffer.", labels, session.bufferedBytes());
        samples.gauge("session_received_routes", "Routes in its Adj-RIB-In.", labels, session.received());
        samples.gauge("session_accepted_routes", "Those that may be chosen.", labels, session.accepted());
        samples.gauge("session_stale_routes", "Those left from an earlier session.", labels, session.stale());
        samples.gauge("session_advertised_routes", "Routes in its Adj-RIB-Out.", labels, session.advertised());
        samples.counter("session_received_updates", "UPDATE messages from it.", labels, session.updatesReceived());
        samples.counter("session_sent_updates", "UPDATE messages to it.", labels, session.updatesSent());
        samples.counter("session_resets", "Established sessions that this engine saw end.", labels, session.resets());
    }

    void routes(RouteListing listing) {
        samples.gauge("bgp_prefixes", "Prefixes that have a best path.", Labels.EMPTY, listing.prefixes());
    }

    void forwarding(ForwardingListing table) {
        Labels labels = Labels.of("card", table.card());
        samples.gauge("forwarding_entries", "Entries in the card's table.", labels, table.entries());
        samples.gauge("forwarding_memory_bytes", "The size of that table.", labels, table.memoryBytes());
    }

    void rip(RipStatus rip) {
        samples.gauge("rip_routes", "Routes in RIP's table.", Labels.EMPTY, rip.routeCount());
        samples.gauge(
                "rip_neighbours",
                "Routers that RIP has heard.",
                Labels.EMPTY,
                rip.neighbours().size());
        for (Counter counter : Counter.values()) {
            Labels labels = Labels.of("kind", Text.keyword(counter));
            samples.counter("rip_events", "What RIP has counted, by kind.", labels, rip.count(counter));
        }
    }

    void ports(Map<String, Map<String, PortStatus>> cards) {
        cards.forEach(
                (card, ports) -> ports.forEach((name, port) -> port(Labels.of("card", card, "port", name), port)));
    }

    void tcp(TcpStatus tcp) {
        Labels none = Labels.EMPTY;
        samples.counter("tcp_received_segments", "Segments for the active engine's TCP.", none, tcp.segmentsReceived());
        samples.counter("tcp_sent_segments", "Segments from it.", none, tcp.segmentsSent());
        samples.counter("tcp_retransmitted_segments", "Those that it sent again.", none, tcp.segmentsRetransmitted());
        tcp.dropped()
                .forEach((reason, segments) -> samples.counter(
                        "tcp_dropped_segments", "Segments dropped, by reason.", Labels.of("reason", reason), segments));
    }

    private void port(Labels labels, PortStatus port) {
        samples.flag("port_up", "Whether the port passes packets.", labels, port.state() == PortStatus.State.UP);
        samples.counter("port_received_packets", "Packets that came in.", labels, port.receivedPackets());
        samples.counter("port_received_bytes", "Their bytes.", labels, port.receivedBytes());
        samples.counter("port_sent_packets", "Packets that went out.", labels, port.sentPackets());
        samples.counter("port_sent_bytes", "Their bytes.", labels, port.sentBytes());
        samples.counter("port_forwarded_packets", "Packets that came in and were forwarded.", labels, port.forwarded());
        samples.counter("port_punted_packets", "Packets that came in for the engines.", labels, port.punted());
        port.dropped()
                .forEach((reason, packets) -> samples.counter(
                        "port_dropped_packets", "Packets dropped, by reason.", labels.add("reason", reason), packets));
    }

    /** A series for every constant, so that none vanishes when the value changes. */
    private <E extends Enum<E>> void oneOf(String name, String help, Labels labels, String label, E value) {
        for (E constant : value.getDeclaringClass().getEnumConstants()) {
            samples.flag(name, help, labels.add(label, Text.keyword(constant)), constant == value);
        }
    }
}
