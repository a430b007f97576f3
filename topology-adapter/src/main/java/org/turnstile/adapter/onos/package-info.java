/** A running controller's devices, links, hosts and config as the core's topology. Only this package needs ONOS. */
package org.turnstile.adapter.onos;
