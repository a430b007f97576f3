/** One node's part in the cluster: its copy of the flows, the election, and the way of a command to the leader. */
package org.turnstile.app.cluster;
