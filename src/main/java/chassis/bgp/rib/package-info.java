/**
 * The three tables of RFC 4271, 3.2, as columns of ints over one prefix index and one store of interned attributes.
 *
 * <p>The {@link chassis.bgp.rib.Rib} holds every Adj-RIB-In as a list of paths for each prefix, with the best one at its
 * head, and that head is the Loc-RIB. The choice never depends on the order in which routes came, so an active engine and a
 * standby that read the sessions in different orders agree. An {@link chassis.bgp.rib.AdjRibOut} is what a peer has been
 * sent. Nothing queues messages: an {@link chassis.bgp.rib.UpdateQueue} notes prefixes, and an {@link
 * chassis.bgp.rib.UpdateGroup} sends the difference between what is wanted and what the peer holds when there is room.
 *
 * <p>A path keeps its attributes as they were received, beside its {@link chassis.bgp.rib.Admission}. So snapshots and
 * checksums know nothing of policies, and a changed policy or interior route needs a walk but nothing from a peer.
 */
@NullMarked
package chassis.bgp.rib;

import org.jspecify.annotations.NullMarked;
