package chassis.api;

/** What a lab's emulated peers and probes have seen since they started. A chassis cannot measure these itself. */
public record LabFigures(long sessionResets, long routesWithdrawn, long probesSent, long probesLost) {}
