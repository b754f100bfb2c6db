/**
 * The benchmarks. One measures the forwarding table by itself. The others start a router afresh for each run, put it
 * between the peers of {@code chassis.lab.bench.peer}, and take their figures from what those peers see.
 *
 * <p>A benchmark asserts no time. It fails only if a table does not arrive whole, or a process ends by itself.
 */
@NullMarked
package chassis.lab.bench;

import org.jspecify.annotations.NullMarked;
