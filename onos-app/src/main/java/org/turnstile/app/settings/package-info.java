/** The operator's settings for installation, recovery and load. */
package org.turnstile.app.settings;
