/** What the triggers share: their way to the service, and the pacing of their work. */
package org.turnstile.app.triggers.support;
