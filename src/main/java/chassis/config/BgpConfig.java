package chassis.config;

import chassis.fib.Application;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.List;

/**
 * What the {@code bgp} block says about the chassis as a whole.
 *
 * @param clusterId what marks the routes that it has reflected (RFC 4456, 8)
 * @param originate the prefixes that it announces whether or not it has a route to them
 * @param redistribute the sources whose routes it announces
 */
public record BgpConfig(
        IpAddress clusterId, List<Prefix> originate, List<Application> redistribute, RetentionConfig retention) {}
