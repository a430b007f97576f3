/** The {@code turnstile-*} commands of ONOS's shell. Each prints a route's JSON, or a table made from it. */
package org.turnstile.app.cli;
