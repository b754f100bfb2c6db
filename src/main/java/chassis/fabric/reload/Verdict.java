package chassis.fabric.reload;

import org.jspecify.annotations.Nullable;

/**
 * A node's answer to either step of a reload.
 *
 * @param runsIt whether it now runs the configuration in question
 */
record Verdict(long generation, boolean runsIt, @Nullable String refusal) {}
