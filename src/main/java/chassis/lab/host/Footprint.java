package chassis.lab.host;

/**
 * What one node takes of its host at one moment.
 *
 * @param pid tells one life of the node from the next
 * @param heapBytes just after a full collection
 * @param diskBytes the files in its state folder
 */
public record Footprint(String node, long pid, long heapBytes, long threads, long descriptors, long diskBytes) {}
