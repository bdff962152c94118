/** Internal: Matrix Market and Parquet files, which the executors read and write. */
package org.cfmatrix.spark.io;
