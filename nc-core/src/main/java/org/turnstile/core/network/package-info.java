/** The server graph that the analyses work on: servers, and flows with their paths. It knows nothing of switches. */
package org.turnstile.core.network;
