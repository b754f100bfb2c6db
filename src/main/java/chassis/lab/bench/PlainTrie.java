package chassis.lab.bench;

import chassis.net.IpAddress;
import chassis.net.Prefix;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Longest-prefix match by one bit at a time: slow, and plainly right. */
public final class PlainTrie {

    private static final int[] EMPTY_NODE = new int[3];

    /** Three ints for each node: its two children, and its value. Zero is none. */
    private final IntArrayList nodes = new IntArrayList(EMPTY_NODE);

    /** A value of zero removes the prefix. */
    public void put(Prefix prefix, int value) {
        int node = 0;
        for (int depth = 0; depth < prefix.length(); depth++) {
            int child = node + bit(prefix.address(), depth);
            if (nodes.getInt(child) == 0) {
                nodes.set(child, nodes.size());
                nodes.addElements(nodes.size(), EMPTY_NODE);
            }
            node = nodes.getInt(child);
        }
        nodes.set(node + 2, value);
    }

    /** The value of the longest prefix that covers the address, or zero. */
    public int match(IpAddress address) {
        int found = nodes.getInt(2);
        int node = 0;
        for (int depth = 0; depth < address.family().bits(); depth++) {
            node = nodes.getInt(node + bit(address, depth));
            if (node == 0) {
                break;
            }
            found = nodes.getInt(node + 2) == 0 ? found : nodes.getInt(node + 2);
        }
        return found;
    }

    private static int bit(IpAddress address, int depth) {
        return (int) ((depth < Long.SIZE ? address.high() : address.low()) << depth >>> 63);
    }
}
