/** Text in and out: decoding, quantities, CSV, limits, errors that name their place, and safe printing. */
package org.turnstile.adapter.text;
