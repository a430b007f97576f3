/** What ONOS's network config says about ports. The controller and the planner share it, so it needs no ONOS. */
package org.turnstile.adapter.config;
