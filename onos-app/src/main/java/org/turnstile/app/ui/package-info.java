/** Serves the web page. Its files lie under {@code ui/} among the resources, and use only the public routes. */
package org.turnstile.app.ui;
