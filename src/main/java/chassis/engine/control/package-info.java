/**
 * An engine's control plane as plain Java: signals and the time go in, signals come out. The {@link
 * chassis.engine.control.Controller} holds one {@link chassis.engine.control.Replica} and plays one role over it. As {@link
 * chassis.engine.control.Standby} it builds the replica from the sync log. As {@link chassis.engine.control.Active} it
 * speaks BGP, and logs every change to the replica before a card may act on it. {@link
 * chassis.engine.control.Operations} answers the operator.
 *
 * <p>Both roles share that state, so a takeover converts nothing, and an engine that has yielded is a whole standby at
 * once. Long jobs are cut into slices by {@code work}, so that heartbeats do not wait behind a table.
 * The exceptions are the passes of graceful restart that mark, compare and sweep a peer's routes, and the rest
 * of a closed table's withdrawal when a takeover, read-only mode or the same peer's next session must not meet it.
 */
@NullMarked
package chassis.engine.control;

import org.jspecify.annotations.NullMarked;
