/** Takes intents with a latency constraint through admission. */
package org.turnstile.app.triggers.intent;
