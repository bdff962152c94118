/** Internal: the program behind {@code bin/cfmatrix-spark}. */
package org.cfmatrix.spark.command;
