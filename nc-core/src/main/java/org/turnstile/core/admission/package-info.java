/** The decision: where a flow can go, whether every promise still holds with it, and why not. */
package org.turnstile.core.admission;
