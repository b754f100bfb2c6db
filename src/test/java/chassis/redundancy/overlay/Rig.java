package chassis.redundancy.overlay;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.redundancy.EventKind;
import chassis.redundancy.Events;
import chassis.redundancy.NodeClock;
import chassis.redundancy.Outbox;
import chassis.redundancy.Signal;
import chassis.redundancy.Surroundings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Cards' and engines' sides of one protocol, in simulated time, over a fabric that loses and reorders. */
final class Rig {
    static final long HOLD_DOWN_MILLIS = 3000;
    private static final long STEP_MILLIS = 10;

    private record Letter(long dueMillis, String from, String to, Signal signal) {}

    private record Place(String self, NodeClock clock, Outbox outbox, Events events, Random random)
            implements Surroundings {
        @Override
        public long failureTimeoutMillis() {
            return 500;
        }
    }

    final Random random;
    final Map<String, Host<Tally>> engines = new TreeMap<>();
    final Map<String, Card> cards = new TreeMap<>();
    final Map<String, Map<String, Recording>> journals = new HashMap<>();
    final List<EventKind> kinds = new ArrayList<>();
    final List<String> story = new ArrayList<>();

    /** Engines that nothing reaches or leaves, and those whose process alone is deaf. */
    final Set<String> cutOff = new HashSet<>();

    final Set<String> hung = new HashSet<>();
    Preference preference;
    Predicate<Signal> losing = signal -> false;
    String bgpEngine = "re0";
    long checkpointMillis = 1000;
    int maxDelayMillis = 1;

    private final NodeClock clock = new NodeClock(0);
    private final List<Letter> letters = new ArrayList<>();

    Rig(long seed, int engineCount, int cardCount, Preference.Rule rule, String... listed) {
        random = new Random(seed);
        IntStream.range(0, engineCount).forEach(i -> restart("re" + i));
        preference = new Preference(rule, listed.length == 0 ? List.copyOf(engines.keySet()) : List.of(listed));
        IntStream.range(0, cardCount).forEach(i -> cards.put("lc" + i, new Card("lc" + i)));
    }

    /** Starts the engine's process anew, from its journal. */
    void restart(String engine) {
        Host.Rules rules = new Host.Rules() {
            @Override
            public Preference preference(String card) {
                return preference;
            }

            @Override
            public long checkpointIntervalMillis() {
                return checkpointMillis;
            }
        };
        Map<String, Recording> journal = journals.computeIfAbsent(engine, name -> new HashMap<>());
        engines.put(engine, new Host<>(place(engine), Protocol.RIP, rules, card -> new Tally(), journal));
    }

    Card card() {
        return cards.get("lc0");
    }

    long count(EventKind kind) {
        return kinds.stream().filter(kind::equals).count();
    }

    void run(long millis) {
        for (long done = 0; done < millis; done += STEP_MILLIS) {
            clock.advanceTo(clock.nowMillis() + STEP_MILLIS);
            List<Letter> due = letters.stream()
                    .filter(letter -> letter.dueMillis <= clock.nowMillis())
                    .toList();
            letters.removeIf(letter -> letter.dueMillis <= clock.nowMillis());
            due.forEach(this::deliver);
            cards.values().forEach(card -> card.distributor.work());
            engines.forEach((name, host) -> {
                if (!hung.contains(name)) {
                    host.work();
                    host.unjournaled().forEach(part -> journals.get(name).merge(part.card(), part, Recording::then));
                }
            });
        }
    }

    private void deliver(Letter letter) {
        if (letter.signal instanceof Signal.ToProtocol message && !hung.contains(letter.to)) {
            engines.get(letter.to).receive(letter.from, message.message());
        } else if (letter.signal instanceof Signal.FromProtocol message) {
            Card card = cards.get(letter.to);
            card.speaking = letter.from;
            card.distributor.receive(letter.from, message.message());
        }
    }

    private Place place(String name) {
        return new Place(
                name,
                clock,
                (to, signal) -> {
                    if (!cutOff.contains(name) && !cutOff.contains(to) && !losing.test(signal)) {
                        letters.add(new Letter(clock.nowMillis() + random.nextInt(maxDelayMillis), name, to, signal));
                    }
                },
                (kind, subject, text) -> {
                    kinds.add(kind);
                    story.add(clock.nowMillis() + " " + text);
                },
                new Random(random.nextLong()));
    }

    /** A card, and the peer that it passes output to. */
    final class Card implements Distributor.Card {
        final Distributor distributor;

        /** What the peer has been told, since the last grant. */
        final List<Long> told = new ArrayList<>();

        long sent;
        long digest;
        private Lease lease;
        private String speaking;

        Card(String name) {
            distributor = new Distributor(place(name), Protocol.RIP, this);
        }

        void send(int count) {
            for (int i = 0; i < count; i++) {
                long value = random.nextLong();
                digest = Tally.mix(digest, value);
                sent++;
                distributor.add(Tally.datagram(value));
            }
        }

        AssociationState state(String engine) {
            Distributor.Standing standing = distributor.standings().get(engine);
            return standing == null ? null : standing.state();
        }

        String active() {
            return engines.keySet().stream()
                    .filter(engine -> state(engine) == AssociationState.ACTIVE)
                    .findAny()
                    .orElse(null);
        }

        @Override
        public long timeMillis() {
            return clock.nowMillis();
        }

        @Override
        public List<String> enginesHeard() {
            return engines.keySet().stream()
                    .filter(engine -> !cutOff.contains(engine))
                    .toList();
        }

        @Override
        public int hops(String engine) {
            return 1;
        }

        @Override
        public String bgpEngine() {
            return bgpEngine;
        }

        @Override
        public long holdDownMillis() {
            return HOLD_DOWN_MILLIS;
        }

        @Override
        public void granted(Protocol protocol, Lease next) {
            assertThat(next.epoch()).isEqualTo(lease == null ? 1 : lease.epoch() + 1);
            lease = next;
            told.clear();
        }

        @Override
        public void forward(Protocol protocol, Output output) {
            assertThat(speaking).as("whose output is sent").isEqualTo(lease.engine());
            long count = ByteBuffer.wrap(((Payload.Datagram) output.payload()).bytes())
                    .getLong();
            if (!told.isEmpty()) {
                assertThat(count).as("output within a lease").isEqualTo(told.get(told.size() - 1) + 1);
            }
            told.add(count);
        }
    }
}
