/** Holds a run to its expectations, keeps what was sampled during it, and tells the result as text, JSON or JUnit XML. */
@NullMarked
package chassis.lab.report;

import org.jspecify.annotations.NullMarked;
