/** The physical network as admission sees it: switches, their egress ports, and the names of endpoints. */
package org.turnstile.core.topology;
