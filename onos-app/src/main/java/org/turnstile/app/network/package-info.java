/** The controller's network and the operator's settings, as the app last read them. */
package org.turnstile.app.network;
