package chassis.fuzz;

import chassis.net.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Several targets in one run, since starting Jazzer costs more than a brief run does. An input's first byte chooses. */
record EveryTarget(List<Target> targets) implements Target {
    @Override
    public boolean read(byte[] input) {
        return input.length > 0 && chosen(input).read(rest(input));
    }

    @Override
    public long allowanceBytes(byte[] input) {
        return input.length == 0
                ? Target.super.allowanceBytes(input)
                : chosen(input).allowanceBytes(rest(input));
    }

    @Override
    public List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        for (int i = 0; i < targets.size(); i++) {
            for (byte[] seed : targets.get(i).seeds()) {
                seeds.add(new ByteWriter().u8(i).bytes(seed).toArray());
            }
        }
        return seeds;
    }

    private Target chosen(byte[] input) {
        return targets.get(Math.floorMod(input[0], targets.size()));
    }

    private static byte[] rest(byte[] input) {
        return Arrays.copyOfRange(input, 1, input.length);
    }
}
