/** The routes under {@code /onos/turnstile}. {@code apidoc/swagger.json} describes them, and a test keeps it true. */
package org.turnstile.app.rest;
