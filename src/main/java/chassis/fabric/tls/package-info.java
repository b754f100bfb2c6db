/**
 * Mutual TLS for the fabric. A chassis has a certificate authority of its own, and whoever holds a certificate that it
 * has signed is a node of the chassis. Certificates name no address, so a node can move without a new one.
 *
 * <p>The files are PEM, so that other tools can read and make them. Reading needs the JDK alone. Making them needs Bouncy
 * Castle, because the JDK has no public way to sign a certificate.
 */
@NullMarked
package chassis.fabric.tls;

import org.jspecify.annotations.NullMarked;
