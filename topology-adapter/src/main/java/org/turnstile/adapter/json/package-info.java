/** Strict JSON reading, and the codecs that REST, the store and the planner share. */
package org.turnstile.adapter.json;
