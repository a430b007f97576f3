/** Which packets belong to a flow: the JSON form of a match, its narrowing to hosts, and the search for overlaps. */
package org.turnstile.app.match;
