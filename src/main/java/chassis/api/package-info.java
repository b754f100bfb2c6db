/**
 * The HTTP API that every node serves for the whole chassis, its client, the metrics and the dashboard's files.
 *
 * <p>A {@link chassis.api.Route} declares its parameters and the type of its answer, and both the checks on a request
 * and the OpenAPI description come from that. To add routes, write a class like {@link chassis.api.EventRoutes} and
 * list it in {@link chassis.api.Routes}. Before any route runs, {@link chassis.api.Guard} refuses what a web page of
 * another origin could make a browser send, and asks for the token if there is one.
 */
@NullMarked
package chassis.api;

import org.jspecify.annotations.NullMarked;
