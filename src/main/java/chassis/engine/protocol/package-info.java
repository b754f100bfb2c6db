/**
 * The message-based protocols as an engine runs them. Each adapts a plain state machine to {@link
 * chassis.redundancy.overlay.MessageProtocol}, and knows nothing of which engine is active.
 */
@NullMarked
package chassis.engine.protocol;

import org.jspecify.annotations.NullMarked;
