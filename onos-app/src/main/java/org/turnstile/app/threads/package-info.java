/** The app's threads and futures. */
package org.turnstile.app.threads;
