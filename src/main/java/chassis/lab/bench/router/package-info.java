/**
 * The routers that a benchmark measures. Each listens on an unprivileged port of 127.0.0.1, takes every route from every
 * peer and offers it to all, and otherwise has its default settings. None of them touches the kernel's routes.
 */
@NullMarked
package chassis.lab.bench.router;

import org.jspecify.annotations.NullMarked;
