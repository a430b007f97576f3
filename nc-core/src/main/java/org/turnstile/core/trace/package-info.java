/** The least arrival curve of measured traffic, and the contract that follows from it. */
package org.turnstile.core.trace;
