package chassis.config;

import chassis.fib.Application;
import chassis.net.Family;
import chassis.net.IpAddress;
import java.time.Duration;
import java.util.List;

/** Reads the {@code bgp} block, but for its peers and policies. */
final class BgpReader {
    static final List<String> KEYS = List.of(
            "peers", "groups", "policies", "prefix-lists", "retention", "cluster-id", "originate", "redistribute");

    private static final int MAX_ORIGINATED = 100_000;

    private BgpReader() {}

    static BgpConfig read(Section bgp, IpAddress routerId) {
        IpAddress clusterId = bgp.find("cluster-id").map(Value::address).orElse(routerId);
        if (clusterId.family() != Family.IPV4) {
            throw bgp.get("cluster-id").error("must be written as an IPv4 address, like " + routerId);
        }
        List<Value> originate = bgp.list("originate");
        if (originate.size() > MAX_ORIGINATED) {
            throw bgp.get("originate")
                    .error(originate.size() + " prefixes are more than the limit of " + MAX_ORIGINATED);
        }
        return new BgpConfig(
                clusterId,
                originate.stream().map(Value::prefix).distinct().sorted().toList(),
                bgp.list("redistribute").stream()
                        .map(source ->
                                source.oneOf(List.of(Application.CONNECTED, Application.STATIC, Application.RIP)))
                        .distinct()
                        .sorted()
                        .toList(),
                retention(bgp.section("retention")));
    }

    private static RetentionConfig retention(Section section) {
        section.allow("transport", "hold-timer", "forced-reset", "stale-time");
        return new RetentionConfig(
                section.get("transport", "on").bool(),
                section.get("hold-timer", "off").bool(),
                section.get("forced-reset", "off").bool(),
                section.get("stale-time", "120s").duration(Duration.ofSeconds(1), Duration.ofDays(1)));
    }
}
