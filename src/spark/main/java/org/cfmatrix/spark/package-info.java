/**
 * cfmatrix on Apache Spark. This package is the public API of {@code cfmatrix-spark}; those below
 * it are internal.
 */
package org.cfmatrix.spark;
