/** Topology and request files, for the planner and the sandbox. Nothing here needs ONOS. */
package org.turnstile.adapter.file;
