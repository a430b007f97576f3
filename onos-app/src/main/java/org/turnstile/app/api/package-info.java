/**
 * What other ONOS apps call: {@link org.turnstile.app.api.AdmissionService}, its values and its events. Amounts are in
 * bits, rates in bit/s and times in seconds.
 */
package org.turnstile.app.api;
