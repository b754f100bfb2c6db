package chassis.lab.chaos;

import chassis.lab.chaos.Script.Blow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Draws single faults. One engine and one card keep their processes, so that a leak has the whole run to show in. */
final class Dice {
    private final Random random;
    private final List<String> survivors;

    Dice(Random random) {
        this.random = random;
        survivors = List.of(pick(Stage.ENGINES), pick(Stage.CARDS));
    }

    List<String> survivors() {
        return survivors;
    }

    boolean oneIn(int cases) {
        return random.nextInt(cases) == 0;
    }

    int between(int lowest, int highest) {
        return lowest + random.nextInt(highest - lowest + 1);
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    <T> List<T> shuffled(List<T> items) {
        List<T> copy = new ArrayList<>(items);
        Collections.shuffle(copy, random);
        return copy;
    }

    String mortal(List<String> nodes) {
        return pick(nodes.stream().filter(node -> !survivors.contains(node)).toList());
    }

    /** Any fault that an engine can have. */
    Blow onStandby(String engine) {
        List<String> others = shuffled(allBut(engine));
        return switch (survivors.contains(engine) ? between(1, 6) : between(0, 8)) {
            case 0 -> death(engine);
            case 1 -> new Blow("freeze", engine);
            case 2, 3 -> Blow.partition(engine, others.subList(0, between(1, others.size())));
            case 4 -> new Blow("slow", engine, "bytes-per-second = " + pick(List.of(0, 2000, 20_000)));
            case 5 -> new Blow("drop", engine, "share = " + pick(List.of("0.05", "0.3", "1")));
            case 6 -> new Blow("delay", engine, "duration = " + pick(List.of(50, 250, 700, 1500)) + "ms");
            default -> new Blow("crash", engine + pick(List.of("/bgp", "/tcp")));
        };
    }

    /** A fault of RIP or the RTM, which BGP must not notice. Another engine takes it for the survivor. */
    Blow onProtocol(String engine) {
        String target = survivors.contains(engine) ? mortal(Stage.ENGINES) : engine;
        return new Blow(pick(List.of("crash", "hang")), target + pick(List.of("/rip", "/rtm")));
    }

    /** Takes the engine out of the chassis, for good or for a while. */
    Blow loss(String engine) {
        return switch (between(survivors.contains(engine) ? 1 : 0, 2)) {
            case 0 -> death(engine);
            case 1 -> new Blow("freeze", engine);
            default -> Blow.partition(engine, allBut(engine));
        };
    }

    /** Costs the engine its routing state. */
    Blow death(String engine) {
        return oneIn(4) ? new Blow("crash", engine + "/bgp") : new Blow("kill", engine);
    }

    private static List<String> allBut(String node) {
        return Stage.NODES.stream().filter(other -> !other.equals(node)).toList();
    }
}
