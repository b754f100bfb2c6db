package chassis.fabric;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.typed.ActorSystem;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Down;
import chassis.fib.ForwardingEntry;
import chassis.net.Prefix;
import chassis.redundancy.EventKind;
import chassis.testing.Await;
import chassis.testing.LocalChassis;
import chassis.testing.PlainPeer;
import chassis.testing.SmallDisk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real nodes in one JVM. */
class MembershipTest {
    @TempDir
    private Path folder;

    @Test
    void nodesStartedBackwardsEndInOneClusterAlsoAfterItsFounderRestartsWhileAnotherIsDead() throws Exception {
        try (LocalChassis chassis = new LocalChassis(folder, 2, "")) {
            chassis.start("lc0", "re1", "re0");
            chassis.awaitOneCluster();

            chassis.stop("re1");
            chassis.stop("re0");
            chassis.start("re0");
            chassis.awaitOneCluster();

            chassis.start("re1");
            chassis.awaitOneCluster();
            assertThat(rejoins(chassis, "lc0")).isEmpty();
        }
    }

    @Test
    void aDownedCardRejoinsAndKeepsItsConnectionAndAnswersEveryLookup() throws Exception {
        try (LocalChassis chassis = new LocalChassis(folder, 1, "")) {
            chassis.start("re0", "lc0");
            chassis.awaitOneCluster();
            try (PlainPeer peer = new PlainPeer(chassis)) {
                Prefix prefix = peer.announce();
                Fabric fabric = ((Node) chassis.node("lc0")).fabric();
                ActorSystem<NodeMessage> downed = fabric.system();
                Cluster.get(((Node) chassis.node("re0")).fabric().system())
                        .manager()
                        .tell(new Down(fabric.address("lc0")));

                List<CompletableFuture<ForwardingEntry>> lookups = new ArrayList<>();
                Await.until("lc0 has a new actor system", () -> {
                    lookups.add(CompletableFuture.completedFuture(prefix).thenCompose(peer::lookup));
                    return fabric.system() != downed;
                });
                assertThat(lookups)
                        .allSatisfy(lookup -> assertThat(lookup.join().prefix()).isEqualTo(prefix));

                chassis.awaitOneCluster();
                assertThat(rejoins(chassis, "lc0")).hasSize(1);
                peer.announce();
                assertThat(chassis.status("lc0").epoch()).isOne();
            }
        }
    }

    @Test
    void anEngineThatRejoinsOnAFullDiskGoesOnFromItsCheckpoint() throws Exception {
        try (SmallDisk disk = SmallDisk.mount(folder, 1 << 20);
                LocalChassis chassis = new LocalChassis(folder, 1, "redundancy.checkpoint-interval = 1s")) {
            chassis.start("lc0", "re0");
            chassis.awaitOneCluster();
            try (PlainPeer peer = new PlainPeer(chassis)) {
                peer.announce();
                chassis.awaitEvents("re0", EventKind.CHECKPOINT_WRITTEN, 1);
            }
            disk.leave(0);
            Fabric card = ((Node) chassis.node("lc0")).fabric();
            Cluster.get(card.system()).manager().tell(new Down(card.address("re0")));

            chassis.awaitEvents("re0", EventKind.CHECKPOINT_RECOVERED, 1);
            assertThat(chassis.events("re0", EventKind.STORAGE_PROBLEM))
                    .anyMatch(text -> text.startsWith("cannot open the journal"));
        }
    }

    private static Stream<String> rejoins(LocalChassis chassis, String node) {
        return chassis.events(node, EventKind.MEMBERSHIP).stream()
                .filter(text -> text.contains("joins the cluster anew"));
    }
}
