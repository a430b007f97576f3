/** Decisions that nobody calls for: intents, first packets, and the watch on other apps' rules. */
package org.turnstile.app.triggers;
