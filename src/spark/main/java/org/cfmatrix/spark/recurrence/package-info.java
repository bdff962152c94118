/** Internal: three-term recurrences on the blocks of a matrix, one Spark job at a time. */
package org.cfmatrix.spark.recurrence;
