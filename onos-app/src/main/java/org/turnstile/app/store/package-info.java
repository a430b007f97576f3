/** What Turnstile remembers about each flow, and the log in a {@code ConsistentMap} that keeps it. */
package org.turnstile.app.store;
