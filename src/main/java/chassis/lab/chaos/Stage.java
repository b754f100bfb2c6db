package chassis.lab.chaos;

import chassis.config.RedundancyConfig.Topology;
import chassis.config.Text;
import java.util.List;
import java.util.stream.Stream;

/** The chassis and the peers that every schedule plays on. */
public record Stage(Transport transport, Topology topology) {
    static final List<String> ENGINES = List.of("re0", "re1", "re2");
    static final List<String> CARDS = List.of("lc0", "lc1");
    static final List<String> NODES =
            Stream.concat(ENGINES.stream(), CARDS.stream()).toList();
    static final String RIP_CARD = "lc0";
    static final String FORGETFUL_FEEDER = "east";
    /** The one of them that has routes comes ahead. */
    static final List<String> NEIGHBOURS = List.of("rip-a", "rip-b");

    /** Each card has a peer that keeps its routes over a reset and one that does not, and their tables overlap. */
    static final List<Peer> PEERS = List.of(
            new Peer("north", "lc0", "graceful-restart", "routes = 3000, churn = 200"),
            new Peer("west", "lc0", "", "routes = 0"),
            new Peer("south", "lc1", "graceful-failover", "routes = 3000, skip = 2000, churn = 200"),
            new Peer(FORGETFUL_FEEDER, "lc1", "", "routes = 500, skip = 4800, churn = 50"));

    /** How the peers reach the chassis. */
    public enum Transport {
        SOCKET,
        PACKET
    }

    /** The grace is the capability by which it keeps its routes, if it has one. */
    record Peer(String name, String card, String grace, String table) {
        boolean forgetful() {
            return grace.isEmpty();
        }
    }

    /** The buffers and the log are small and the checkpoints frequent, so that a short round reaches their limits. */
    String text() {
        StringBuilder text = new StringBuilder("""
                chassis {
                  engines = %s
                  line-cards = %s
                  redundancy {
                    topology = %s
                    socket-buffer = 128KiB
                    sync-log = 4MiB
                    checkpoint-interval = 5s
                    max-mirror-back-off = 2s
                  }
                  rip { line-card = %s, timers.timeout = 10s }
                }

                peers {
                """.formatted(ENGINES, CARDS, Text.keyword(topology), RIP_CARD));
        for (Peer peer : PEERS) {
            String grace = peer.forgetful() ? "" : ", " + peer.grace + " = on";
            text.append("  " + peer.name + " { line-card = " + peer.card + ", transport = " + Text.keyword(transport)
                    + ", " + peer.table + grace + " }\n");
        }
        return text + "  " + NEIGHBOURS.get(0) + " { protocol = rip, routes = 50 }\n  " + NEIGHBOURS.get(1)
                + " { protocol = rip }\n}\n";
    }
}
