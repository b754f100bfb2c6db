package chassis.lab.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.bgp.policy.Policy;
import chassis.config.ChassisConfig;
import chassis.config.Fault;
import chassis.config.InputException;
import chassis.config.RedundancyConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioTest {
    private static final String PEERS = "peers { a { routes = 10, passive = on }, b {} }\n";

    @TempDir
    Path folder;

    @Test
    void theChassisFollowsFromThePeersAndKeepsWhatIsWritten() throws IOException {
        Scenario scenario = read("""
                chassis {
                  engines = 11, line-cards = [north, east]
                  redundancy.topology = ring
                  bgp.peers.b.export = none
                }
                peers.b.line-card = north
                """);
        ChassisConfig chassis = scenario.chassis().sample().chassis();
        assertThat(chassis.engines().keySet())
                .hasSize(11)
                .startsWith("re00", "re01")
                .endsWith("re10");
        assertThat(chassis.redundancy().topology()).isEqualTo(RedundancyConfig.Topology.RING);
        assertThat(chassis.peers().values())
                .map(peer -> List.<Object>of(
                        peer.address().toString(), peer.asn(), peer.card(), peer.passive(), peer.exportPolicy()))
                .containsExactly(
                        List.of("127.1.0.1", 65001L, "east", false, Policy.ALL),
                        List.of("127.1.0.2", 65002L, "north", true, Policy.NONE));
    }

    @Test
    void readsStepsAndExpectations() throws IOException {
        Scenario scenario = read("""
                steps = [
                  { when = [table-loaded, { peer = b, holds = "11.0.0.0/8" }], after = 1s, name = blow
                    faults = [{ fault = kill, target = active }, { fault = partition, target = re1 }] }
                  { switchover = killed }
                ]
                expect {
                  longest-stall.at-most = 2s
                  peers.b.session-resets.at-least = 1
                  no-events = [{ event = LOG_GAP, node = re1, since = blow }]
                }
                """);
        Step step = scenario.steps().get(0);
        assertThat(step.when()).map(Condition::describe).containsExactly("the table is loaded", "b holds 11.0.0.0/8");
        assertThat(step.action())
                .isEqualTo(new Step.Inject(
                        List.of(new Fault.Kill("active"), new Fault.Partition("re1", Set.of("lc0", "re0")))));
        assertThat(scenario.expectations().bounds())
                .map(Bound::describe)
                .containsExactly("longest stall at most 2,000 ms", "session resets at b at least 1");
        assertThat(scenario.expectations().noEvents())
                .map(EventPattern::describe)
                .containsExactly("log-gap on re1 since blow");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            expects {}                                                     | did you mean "expect"?
            expect.sesion-resets = 0                                       | did you mean "session-resets"?
            expect.probes-lost { at-least = 2, at-most = 1 }               | at-least no higher than at-most
            expect.longest-stall = 5                                       | has no unit
            expect.peers.c.session-resets = 0                              | unknown key "c"
            expect.peers.a.probes-lost = 0                                 | unknown key "probes-lost"
            expect.active = lc0                                            | no engine is named "lc0"
            expect.events = [log-gapp]                                     | did you mean "log-gap"?
            expect.events = [{ event = log-gap, since = blow }]            | no earlier step is named "blow"
            chassis.engines = 17                                           | from 1 to 16
            chassis.engines = [active]                                     | is a role
            chassis.engines.re0 {}                                         | the lab picks the ports
            chassis.redundancy.socket-buffer = 1KiB                        | must be from 64KiB
            chassis.bgp.peers.c.import = all                               | unknown key "c"
            chassis.bgp.peers.a.asn = 7                                    | unknown key "asn"
            chassis.faults = []                                            | under steps
            chassis.rip.cost = 2                                           | add a peer with protocol = rip
            peers.r.protocol = rip, chassis.rip.interfaces = [eth0]        | runs RIP over loopback
            peers.r { protocol = rip, churn = 1 }                          | unknown key "churn"
            peers.r.protocol = rip, expect.peers.r.session-resets = 0      | unknown key "session-resets"
            peers.r.protocol = rip, steps = [{ peer = r, announce = "8.0.0.0/8" }] | choose a prefix in 10.0.0.0/8
            peers.r { protocol = rip, routes = 1 }, steps = [{ peer = a, announce = "100.0.0.0/8" }] | overlaps 100.64.0.0/24 of r
            chassis.line-cards.lc0.fabric = "127.0.0.1:1"                  | unknown key "fabric"
            expect.bindings.lc0.rip.active = re0                           | RIP does not run on lc0
            expect.bindings.lc0.rtm.path = [re0, lc0]                      | from lc0 to an engine
            peers.c.asn = 65001                                            | a is also in AS 65001
            peers.c.asn = 65000                                            | the chassis's own
            peers.c.churn = 5                                              | no routes to change
            peers.c.line-card = lc1                                        | no line card is named "lc1"
            peers.c.hold-time = 2s                                         | must be from 3s
            peers.c.mrt = absent.mrt                                       | there is no file
            peers.c.routes = 3000000                                       | from 0 to 2000000
            steps = [{ fault = kil, target = re0 }]                        | did you mean "kill"?
            steps = [{ fault = kill, target = re7 }]                       | no node is named "re7"
            steps = [{ fault = restart, target = killed }]                 | no earlier step kills
            steps = [{ fault = kill, target = re0, switchover = re1 }]     | unknown key "switchover"
            steps = [{ when = loaded }]                                    | did you mean "table-loaded"?
            steps = [{ when {} }]                                          | waits for nothing
            steps = [{ when { engine = re0, state = asleep } }]            | is not known
            steps = [{ peer = a }]                                         | say what a should do
            steps = [{ name = x }, { name = x }]                           | is taken
            hosting = one-jvm, steps = [{ fault = freeze, target = re0 }]  | needs a process for each node
            """)
    void aMistakeIsNamedWithItsFileAndLine(String line, String message) {
        assertThatThrownBy(() -> read(line))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("trial.conf:2: ")
                .hasMessageContaining(message);
    }

    private Scenario read(String text) throws IOException {
        return Scenario.read(Files.writeString(folder.resolve("trial.conf"), PEERS + text));
    }
}
