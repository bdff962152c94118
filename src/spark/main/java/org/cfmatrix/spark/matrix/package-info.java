/** Internal: A and v in blocks of rows, each with the neighbouring rows that it computes too. */
package org.cfmatrix.spark.matrix;
