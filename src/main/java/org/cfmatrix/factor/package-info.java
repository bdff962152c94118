/** Internal. Multifrontal sparse factorisations. */
package org.cfmatrix.factor;
