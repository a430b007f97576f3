/** Worst-case bounds on delay, backlog and output in a server graph. {@code Method} is the way in. */
package org.turnstile.core.analysis;
