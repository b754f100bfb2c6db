package chassis.lab.report.html;

import static java.util.Objects.requireNonNull;

import chassis.lab.report.Moment;
import chassis.lab.report.Recording;
import chassis.lab.report.Recording.Gauge;
import chassis.lab.report.RunReport;
import chassis.lab.report.Standing;
import chassis.lab.report.Standing.State;
import chassis.lab.report.Timeline;
import chassis.lab.report.Trace;
import chassis.redundancy.EventKind;
import chassis.redundancy.overlay.Protocol;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.LongFunction;

/** What one node or peer was at each time, and what happened to it. */
record Lane(Group group, String name, Trace<Standing> standing, List<Moment> moments) {
    static final int MAX_PEERS = 24;

    private static final Standing DEAD = new Standing(State.DOWN, "dead");
    private static final Standing FROZEN = new Standing(State.DOWN, "frozen");
    private static final Standing ACTIVE = new Standing(State.ACTIVE, "active");
    private static final Standing STANDBY = new Standing(State.STANDBY, "standby");
    private static final Standing NO_SESSION = new Standing(State.DOWN, "no session");
    private static final Standing CONNECTING = new Standing(State.UNHEARD, "connecting");

    private static final Standing RIP = new Standing(State.UP, "RIP neighbour");

    enum Group {
        ENGINES,
        CARDS,
        PEERS
    }

    /** Of many peers, those with the most resets. */
    static List<Lane> all(RunReport run, Recording recording, Recording.Cast cast) {
        List<Lane> lanes = new ArrayList<>();
        cast.engines().forEach(name -> lanes.add(node(Group.ENGINES, name, run, recording)));
        for (String card : cast.cards()) {
            lanes.add(node(Group.CARDS, card, run, recording));
            for (Protocol protocol : Protocol.values()) {
                Trace<Standing> binding = recording.binding(card, protocol.keyword());
                // Elsewhere the protocols follow BGP's engine, which the card's own lane has.
                if (!run.neighbours().isEmpty() && !binding.changes().isEmpty()) {
                    lanes.add(new Lane(Group.CARDS, card + "/" + protocol.keyword(), binding, List.of()));
                }
            }
        }
        run.peers().entrySet().stream()
                .sorted(Comparator.comparingInt(
                        peer -> -peer.getValue().resets().size()))
                .limit(MAX_PEERS)
                .map(peer -> peer.getKey())
                .sorted()
                .forEach(name -> lanes.add(peer(name, CONNECTING, run, recording)));
        run.neighbours().keySet().stream().limit(MAX_PEERS).forEach(name -> lanes.add(peer(name, RIP, run, recording)));
        return lanes;
    }

    /** An engine's own events say exactly when it was active. The samples give the rest. */
    private static Lane node(Group group, String name, RunReport run, Recording recording) {
        List<Moment> own = run.timeline().stream()
                .filter(moment -> moment.event() != null && moment.source().equals(name))
                .toList();
        Trace<Boolean> active = new Trace<>(false);
        for (Moment moment : own) {
            if (moment.event() == EventKind.BECAME_ACTIVE) {
                active.set(moment.millis(), true);
            } else if (moment.event() == EventKind.BECAME_STANDBY || moment.event() == EventKind.NODE_STARTED) {
                active.set(moment.millis(), false);
            }
        }
        Trace<Long> stopped = recording.trace(Gauge.STOPPED, name);
        Trace<Standing> said = recording.node(name);
        long firstSampleMillis = said.changes().isEmpty() ? 0 : said.changes().firstKey();
        Trace<Standing> standing = combine(List.of(active, stopped, said), millis -> {
            Standing sampled = said.at(Math.max(millis, firstSampleMillis));
            if (stopped.at(millis) != 0) {
                return frozen(name, recording, requireNonNull(stopped.changes().floorKey(millis))) ? FROZEN : DEAD;
            }
            if (active.at(millis) && sampled.state() != State.UNHEARD) {
                return ACTIVE;
            }
            return sampled.state() == State.ACTIVE ? STANDBY : sampled;
        });
        List<Moment> shown = own.stream()
                .filter(moment -> Timeline.notable(moment) && !aboutPeer(moment, run))
                .toList();
        return new Lane(group, name, standing, shown);
    }

    /** Whether there is a session is the peer's word, and how it is protected is the chassis's. */
    private static Lane peer(String name, Standing initial, RunReport run, Recording recording) {
        List<Moment> own = run.timeline().stream()
                .filter(moment -> name.equals(moment.event() == null ? moment.source() : moment.subject()))
                .toList();
        Trace<Standing> session = new Trace<>(initial);
        for (Moment moment : own) {
            if (moment.event() == null && moment.text().startsWith("session established")) {
                session.set(moment.millis(), Standing.UP);
            } else if (moment.event() == null && moment.text().startsWith("session reset")) {
                session.set(moment.millis(), NO_SESSION);
            }
        }
        Trace<Standing> said = recording.session(name);
        Trace<Standing> standing = combine(
                List.of(session, said),
                millis -> session.at(millis).equals(Standing.UP) ? said.at(millis) : session.at(millis));
        return new Lane(
                Group.PEERS,
                name,
                standing,
                own.stream().filter(Timeline::notable).toList());
    }

    /** A node stops only by an action, so the latest one says how. */
    private static boolean frozen(String node, Recording recording, long stoppedAtMillis) {
        return recording.actions().stream()
                .filter(action -> action.millis() <= stoppedAtMillis)
                .reduce((earlier, later) -> later)
                .filter(action -> (action.text() + " ").contains("freeze " + node + " "))
                .isPresent();
    }

    private static boolean aboutPeer(Moment moment, RunReport run) {
        return moment.subject() != null && run.peers().containsKey(moment.subject());
    }

    private static Trace<Standing> combine(List<Trace<?>> inputs, LongFunction<Standing> rule) {
        SortedSet<Long> times = new TreeSet<>();
        inputs.forEach(input -> times.addAll(input.changes().tailMap(0L).keySet()));
        Trace<Standing> combined = new Trace<>(rule.apply(0));
        times.forEach(millis -> combined.set(millis, rule.apply(millis)));
        return combined;
    }
}
