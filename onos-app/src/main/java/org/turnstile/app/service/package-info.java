/** The OSGi component that puts the app's parts together and offers its services. */
package org.turnstile.app.service;
