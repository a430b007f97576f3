/** Made-up topologies, for the tests and benchmarks of every module. The product itself does not use them. */
package org.turnstile.core.generator;
