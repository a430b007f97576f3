/** The leader's work: it decides requests one at a time, repairs flows when the network changes, and commits both. */
package org.turnstile.app.decide;
