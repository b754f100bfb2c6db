package chassis.bgp.rib;

import static chassis.bgp.rib.Tables.EXPORT;
import static chassis.bgp.rib.Tables.change;
import static chassis.bgp.rib.Tables.prefix;
import static chassis.bgp.rib.Tables.route;
import static chassis.bgp.rib.Tables.with;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.Wire;
import chassis.net.ByteWriter;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.BeforeTry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UpdateGroupTest {
    private static final int CHUNK_BYTES = 5120;

    private Tables tables;
    private Member feeder;
    private Member first;
    private Member second;
    private List<List<Member>> audiences;
    private List<PathAttributes> withheld;

    @BeforeEach
    @BeforeTry
    void beginEmpty() {
        tables = new Tables();
        feeder = new Member(1);
        first = new Member(2);
        second = new Member(3);
        audiences = new ArrayList<>();
        withheld = new ArrayList<>();
    }

    @Test
    void peersInStepShareOneMessageAndTheSourceGetsNone() {
        IntStream.range(0, 100).forEach(number -> change(feeder.in, prefix(number), route(1)));
        drain(feeder, first, second);
        assertThat(audiences).containsExactly(List.of(first, second));
        assertThat(Wire.split(first.stream.toArray())).hasSize(1);
        assertThat(second.table()).hasSize(100).containsEntry(prefix(99), PathAttributes.of(Tables.SELF, 65000, 1));
    }

    /** Section 9.2. */
    @Test
    void aRouteThatThePeerHoldsIsNotSentAgainRfc4271() {
        change(feeder.in, prefix(0), route(1));
        drain(first);
        change(feeder.in, prefix(0), null);
        change(feeder.in, prefix(0), with(route(1), AttributeType.MULTI_EXIT_DISC, 5));
        change(feeder.in, prefix(1), route(1));
        change(feeder.in, prefix(1), null);
        drain(first);
        assertThat(audiences).hasSize(1);
    }

    /** Section 4. */
    @Test
    void aRefreshSendsTheTableAgainRfc2918() {
        IntStream.range(0, 10).forEach(number -> change(feeder.in, prefix(number), route(1)));
        drain(first);
        Map<Prefix, PathAttributes> before = first.table();
        first.stream.clear();
        first.queue.refresh();
        drain(first);
        assertThat(first.table()).hasSize(10).isEqualTo(before);
    }

    /** Section 9.2. */
    @Test
    void aRouteThatOutgrowsAMessageIsWithdrawnRfc4271() {
        change(feeder.in, prefix(0), route(1));
        drain(first);
        change(
                feeder.in,
                prefix(0),
                route(1).edit().put(AttributeType.COMMUNITIES, new byte[4044]).build(Tables.NEXT_HOP));
        drain(first);
        assertThat(withheld).hasSize(1);
        assertThat(first.table()).isEmpty();
    }

    @Test
    void lossesAndNewNextHopsPassWhileTheRestIsHeldBack() {
        IntStream.range(0, 3).forEach(number -> change(feeder.in, prefix(number), route(1)));
        drain(first);
        first.queue.criticalOnly(true);
        change(feeder.in, prefix(0), null);
        change(feeder.in, prefix(1), PathAttributes.of(IpAddress.parse("192.0.2.9"), 9));
        change(feeder.in, prefix(2), route(2));
        change(feeder.in, prefix(3), route(2));
        drain(first);
        assertThat(first.table())
                .isEqualTo(Map.of(prefix(1), Tables.exported(route(9)), prefix(2), Tables.exported(route(1))));
        first.queue.criticalOnly(false);
        drain(first);
        assertThat(first.table())
                .containsEntry(prefix(2), Tables.exported(route(2)))
                .containsKey(prefix(3));
    }

    @Property(tries = 25, seed = "53", shrinking = ShrinkingMode.OFF)
    void peersThatLagAndRefreshEndWithTheBestRoutes(@ForAll long seed) {
        churn(new Random(seed));
        for (Member member : List.of(feeder, first, second)) {
            member.queue.criticalOnly(false);
            drain(member);
            Map<Prefix, PathAttributes> wanted = tables.read(id -> tables.rib.explain(id).stream()
                    .filter(verdict -> verdict.best()
                            && !verdict.candidate().neighbour().name().equals(member.name))
                    .map(verdict -> Tables.exported(verdict.candidate().attributes()))
                    .findAny()
                    .orElse(null));
            assertThat(member.table()).isNotEmpty().isEqualTo(wanted).hasSize(member.out.size());
            assertThat(tables.read(member.out::route)).isEqualTo(wanted);
        }
    }

    @Property(tries = 25, seed = "54", shrinking = ShrinkingMode.OFF)
    void closingInTheMiddleOfChurnLeaksNoId(@ForAll long seed) {
        churn(new Random(seed));
        assertThat(tables.rib.prefixes().size()).isPositive();
        for (Member member : List.of(feeder, first, second)) {
            member.queue.close();
            member.out.close();
            member.in.close();
        }
        tables.assertNothingHeld();
    }

    /** The paths vary so much that a chunk often lacks room for the prefixes that were taken for it. */
    private void churn(Random random) {
        List<Member> members = List.of(feeder, first, second);
        for (int step = 0; step < 1000; step++) {
            Member member = members.get(random.nextInt(3));
            PathAttributes route = Tables.randomRoute(random);
            change(
                    member.in,
                    prefix(random.nextInt(200)),
                    route == null ? null : with(route, AttributeType.COMMUNITIES, random.nextInt(40)));
            switch (random.nextInt(100)) {
                case 0 -> member.queue.refresh();
                case 1 -> member.queue.criticalOnly(random.nextBoolean());
                case 2, 3 -> pack(member);
                case 4, 5 -> pack(feeder, first, second);
                default -> {}
            }
        }
    }

    private void drain(Member... members) {
        for (int round = 0; Arrays.stream(members).anyMatch(member -> member.queue.ready()); round++) {
            assertThat(round).as("rounds to empty the queues").isLessThan(100);
            pack(members);
        }
    }

    private void pack(Member... members) {
        Map<Member, UpdateQueue> queues = new LinkedHashMap<>();
        Arrays.stream(members).forEach(member -> queues.put(member, member.queue));
        UpdateGroup.pack(tables.rib, EXPORT, queues, CHUNK_BYTES, new UpdateGroup.Sink<>() {
            @Override
            public void send(List<Member> audience, byte[] updates) {
                assertThat(updates).hasSizeBetween(1, CHUNK_BYTES);
                audiences.add(audience);
                audience.forEach(member -> member.stream.bytes(updates));
            }

            @Override
            public void tooLong(Prefix prefix, PathAttributes attributes) {
                withheld.add(attributes);
            }
        });
    }

    private final class Member {
        final String name;
        final AdjRibIn in;
        final AdjRibOut out = new AdjRibOut(tables.rib);
        final UpdateQueue queue;
        final ByteWriter stream = new ByteWriter();

        Member(int number) {
            name = "p" + number;
            in = tables.peer(number);
            queue = new UpdateQueue(tables.rib, in, out);
        }

        Map<Prefix, PathAttributes> table() {
            return Wire.table(stream.toArray(), Wire.EXTERNAL);
        }
    }
}
