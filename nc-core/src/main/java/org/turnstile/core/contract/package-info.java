/**
 * What is asked and what is answered. These values are public: the ONOS app exports the package to other apps. Amounts
 * are in bits, rates in bit/s and times in seconds.
 */
package org.turnstile.core.contract;
