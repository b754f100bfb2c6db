/**
 * Keeps the nodes on one configuration. A reload is offered to every node, and is applied only if none refuses: cards
 * first, so that they admit a peer before an engine calls it. Each reload raises a generation.
 *
 * <p>Nodes also tell each other which configuration they run. The chassis's is that of the highest generation, and among
 * equals the active engine's. A node that has another fetches it, so a reload also reaches a node that was down, cut off
 * or started from another file. If only a restart could close the gap, the node keeps what it has and says so. A node
 * with no file at all asks its neighbours, which ask an engine. Every message follows the fabric's source routes.
 */
@NullMarked
package chassis.fabric.reload;

import org.jspecify.annotations.NullMarked;
