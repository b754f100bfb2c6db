/**
 * Draws a schedule of faults from a seed, and writes it as an ordinary scenario.
 *
 * <p>A schedule is a series of rounds. Each begins with a whole chassis and a known active engine, so the generator
 * knows what its faults may cost, and says so in the round's stretches. Running and judging are the lab's work.
 */
@NullMarked
package chassis.lab.chaos;

import org.jspecify.annotations.NullMarked;
