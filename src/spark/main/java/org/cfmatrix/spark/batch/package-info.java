/** Internal: ships the common arguments of a batch, and runs its items on the executors. */
package org.cfmatrix.spark.batch;
