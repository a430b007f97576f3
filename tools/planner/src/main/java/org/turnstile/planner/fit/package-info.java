/** The {@code fit} command and its readers of measured traffic. */
package org.turnstile.planner.fit;
