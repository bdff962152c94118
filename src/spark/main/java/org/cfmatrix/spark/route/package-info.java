/** Internal: the ways to get f(A)v from the blocks of a matrix, and the choice among them. */
package org.cfmatrix.spark.route;
