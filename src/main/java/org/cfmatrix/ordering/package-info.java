/** Internal. Orders of the rows of a sparse matrix, for little fill and for locality. */
package org.cfmatrix.ordering;
