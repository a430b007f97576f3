/** The output-port JSON of the Saihu analysis tool, with the further keys that docs/analyses.md describes. */
package org.turnstile.adapter.saihu;
