/** Which routes keep the network feed-forward. */
package org.turnstile.core.routing;
