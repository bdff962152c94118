/** Internal. Sparse storage, products, and bounds on eigenvalues. */
package org.cfmatrix.sparse;
