package chassis.lab.model;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.fib.Application;
import chassis.fib.ForwardingEntry;
import chassis.fib.Signature;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LocalRoutesTest {
    private static final Prefix NET = Prefix.parse("10.1.0.0/16");
    private static final IpAddress EAST = IpAddress.parse("127.2.0.1");

    private final LocalRoutes model = new LocalRoutes(new RepairClock(), 1);

    @BeforeEach
    void announce() {
        model.addNeighbour("west", 3000);
        model.changed("east", EAST, NET, true);
    }

    @Test
    void aLossAtANeighbourCountsUnlessTheOriginHasWithdrawnTheRoute() {
        assertThat(model.neighbourDifference()).contains("west lacks " + NET);
        model.heard("west", NET, true, 0);
        assertThat(model.neighbourDifference()).isEmpty();
        assertThat(model.expire("west", 2999)).isZero();
        assertThat(model.expire("west", 3000)).isOne();
        model.heard("west", NET, false, 3100);
        model.heard("west", NET, true, 3200);
        model.heard("west", NET, false, 3300);
        model.heard("west", NET, true, 3400);
        model.changed("east", EAST, NET, false);
        assertThat(model.neighbourDifference()).contains("west should not hold " + NET);
        model.heard("west", NET, false, 3500);
        assertThat(model.figures()).containsEntry("west", new NeighbourFigures(1, 1, 3000, 0));
    }

    @Test
    void aCardMayLagAChangeButNotGoBack() {
        assertThat(probe(null)).isTrue();
        assertThat(probe(EAST)).isTrue();
        assertThat(probe(null)).isFalse();
        assertThat(probe(IpAddress.parse("127.2.0.9"))).isFalse();
        model.changed("east", EAST, NET, false);
        assertThat(probe(EAST)).isTrue();
        assertThat(model.instead(NET.address(), entry(EAST))).contains("should not have");
        assertThat(probe(null)).isTrue();
        assertThat(probe(EAST)).isFalse();
        assertThat(model.instead(NET.address(), null)).isNull();
    }

    private boolean probe(IpAddress nextHop) {
        return model.delivered("lc0", NET.address(), nextHop == null ? null : entry(nextHop));
    }

    private static ForwardingEntry entry(IpAddress nextHop) {
        return new ForwardingEntry(NET, nextHop, new Signature(1, Application.RIP, "re0"));
    }
}
