/** Makes the switches' meters and rules follow the stored flows. It runs on the leader, on one thread. */
package org.turnstile.app.install;
