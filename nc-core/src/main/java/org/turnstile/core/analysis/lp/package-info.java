/** Linear programs whose maximum is proved here, so that no error of the solver can make it too small. */
package org.turnstile.core.analysis.lp;
