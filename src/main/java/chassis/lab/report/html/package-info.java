/**
 * The HTML report: one file with no script and no outside asset, so that it reads the same from a mail, a CI server or a
 * printer. The lanes and the plots are inline SVG on one time axis. Every text goes through {@link
 * chassis.lab.report.html.Markup}, which escapes it.
 */
@NullMarked
package chassis.lab.report.html;

import org.jspecify.annotations.NullMarked;
