package chassis.bgp.policy;

import chassis.net.IpAddress;

/** The names under which this router shows up in attributes, and by which it knows a route that has come back. */
public record Identity(long asn, IpAddress routerId, IpAddress clusterId) {}
