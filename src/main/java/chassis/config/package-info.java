/** Turns HOCON into validated records. Scenarios, requests and options are read with the same
 * {@link chassis.config.Section} and {@link chassis.config.Value}, so every mistake is explained alike. */
@NullMarked
package chassis.config;

import org.jspecify.annotations.NullMarked;
