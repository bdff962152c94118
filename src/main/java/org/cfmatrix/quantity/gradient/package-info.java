/** The derivatives of u' f(A) v with respect to all entries of A. */
package org.cfmatrix.quantity.gradient;
