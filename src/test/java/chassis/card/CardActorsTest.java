package chassis.card;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.Behaviors;
import chassis.card.element.NetworkProcessor;
import chassis.card.element.SocketEvent;
import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.config.NodeConfig;
import chassis.config.TableRecovery;
import chassis.fabric.Answer;
import chassis.fabric.NodeMessage;
import chassis.fabric.Question;
import chassis.fib.Application;
import chassis.fib.Batches;
import chassis.redundancy.Signal.Download;
import chassis.redundancy.overlay.Lease;
import chassis.testing.Await;
import chassis.testing.Loopback;
import com.typesafe.config.ConfigFactory;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A card's state outlives its actors, as when the card rejoins the cluster, but not their crash. */
class CardActorsTest {
    private static final ActorTestKit KIT =
            ActorTestKit.create(ConfigFactory.parseString("akka.actor.testkit.typed.single-expect-default = 30s"));
    private static final Lease LEASE = new Lease(7, 1, "re0");
    private static final int ROUTES = 20_000;

    private final AtomicReference<NetworkProcessor> slot = new AtomicReference<>(
            new NetworkProcessor((node, signal) -> {}, (kind, subject, text) -> {}, TableRecovery.SWEEP));

    @AfterAll
    static void stop() {
        KIT.shutdownTestKit();
    }

    @Test
    void aNewActorHasTheTableAndFreesWhatIsSwept() {
        KIT.stop(filledTable());
        ActorRef<NpTable.Command> table = KIT.spawn(NpTable.create("lc0", slot));
        assertThat(entries(table)).isEqualTo(ROUTES);
        table.tell(new NpTable.Downloaded(
                new Download(LEASE, 2, Map.of(Application.BGP, "re0"), List.of(), List.of(Application.BGP))));
        assertThat(entries(table)).isZero();
        Await.until(
                "all is freed", () -> entries(table) == 0 && slot.get().table().marked() == 0);
    }

    @Test
    void aCrashEmptiesTheTableUntilTheNextLease() {
        ActorRef<NpTable.Command> table = filledTable();
        table.tell(new NpTable.Downloaded(null));
        table.tell(routes(LEASE));
        assertThat(entries(table)).isZero();
        Lease renewed = new Lease(7, 2, "re0");
        table.tell(new NpTable.Leased(renewed));
        table.tell(routes(renewed));
        assertThat(entries(table)).isEqualTo(ROUTES);
    }

    @Test
    void aConnectionOutlivesTheTransportsActor(@TempDir Path folder) throws Exception {
        String text = Loopback.chassis("line-cards.lc0.bgp-listen = \"" + Loopback.endpoint() + "\"");
        ChassisConfig config = Configuration.read(Files.writeString(folder.resolve("chassis.conf"), text))
                .chassis();
        NodeConfig card = config.node("lc0");
        NettySockets sockets = NettySockets.open(config, "lc0");
        try (Socket peer = new Socket()) {
            peer.setSoTimeout(60_000);
            ActorRef<Transport.Failed> transport = KIT.spawn(Transport.create(sockets));
            peer.connect(card.bgpListen().toSocketAddress());
            List<SocketEvent> events = new ArrayList<>();
            Await.until("it is accepted", () -> {
                sockets.drain(events::add);
                return !events.isEmpty();
            });
            KIT.stop(transport);
            KIT.stop(KIT.spawn(Transport.create(sockets)));
            sockets.write(((SocketEvent.Opened) events.get(0)).socket().id(), new byte[] {7}, 1);
            assertThat(peer.getInputStream().read()).isEqualTo(7);
        } finally {
            sockets.shutDown();
        }
    }

    private ActorRef<NpTable.Command> filledTable() {
        ActorRef<NpTable.Command> table = KIT.spawn(Behaviors.supervise(NpTable.create("lc0", slot))
                .onFailure(SupervisorStrategy.restart().withLoggingEnabled(false)));
        table.tell(new NpTable.Leased(LEASE));
        table.tell(routes(LEASE));
        assertThat(entries(table)).isEqualTo(ROUTES);
        return table;
    }

    private static NpTable.Command routes(Lease lease) {
        Download.Part part =
                new Download.Part(Application.BGP, Batches.via("192.0.2.1", Batches.networks(ROUTES)), false);
        return new NpTable.Downloaded(new Download(lease, 1, Map.of(Application.BGP, "re0"), List.of(part), List.of()));
    }

    private static int entries(ActorRef<NpTable.Command> table) {
        TestProbe<Answer> answers = KIT.createTestProbe();
        table.tell(new NpTable.Asked(new NodeMessage.Request("lc0", new Question.Table(0), answers.ref())));
        return answers.expectMessageClass(Answer.Table.class).listing().entries();
    }
}
