/** Admits the flows of traffic classes at their first packet, and releases them when they are idle. */
package org.turnstile.app.triggers.packet;
