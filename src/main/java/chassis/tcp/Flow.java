package chassis.tcp;

import chassis.net.Endpoint;

/** The two ends of a connection, as one of them sees it. */
public record Flow(Endpoint local, Endpoint remote) {}
