/** Linear systems whose matrix changes with time. */
package org.cfmatrix.quantity.evolution;
