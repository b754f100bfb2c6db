/**
 * The engines' own TCP, for peers on packet ports. {@link chassis.engine.tcp.ActiveTcp} takes the orders that a card
 * takes for a socket, and gives the same reports and records, so BGP cannot tell the transports apart.
 *
 * <p>Three layers mirror it, all through the sync log. {@link chassis.engine.tcp.PacketReplication} (PRL) keeps each
 * inbound segment from TCP until the standbys have it. Socket data replication (SDRL) is the log's gate, which the socket
 * transport has too: a write reaches TCP only once the standbys have it. {@link chassis.engine.tcp.StateReplication}
 * (PSRM) sets up a standby's control blocks, and {@link chassis.engine.tcp.Activation} makes connections of them at a
 * takeover.
 */
@NullMarked
package chassis.engine.tcp;

import org.jspecify.annotations.NullMarked;
