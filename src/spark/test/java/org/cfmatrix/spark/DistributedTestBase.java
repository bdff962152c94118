package org.cfmatrix.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.sql.SparkSession;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.spark.testing.Sample;
import org.cfmatrix.spark.testing.Sessions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.function.Executable;

/** Calls of {@link DistributedFunction} on two threads. */
abstract class DistributedTestBase {
  static final double TOLERANCE = 1e-10;
  static final DistributedOptions BLOCKS = DistributedOptions.defaults().withPartitions(2);
  static final Function0<MatrixFunction> EXP = named("exp");

  static SparkSession spark;

  @BeforeAll
  static void start() {
    spark = Sessions.threads();
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  /** This holds after a failure too. */
  @AfterEach
  void nothingStaysOnTheExecutors() {
    assertEquals(0, spark.sparkContext().getPersistentRDDs().size());
  }

  static Function0<MatrixFunction> named(String name) {
    return () -> MatrixFunction.named(name);
  }

  static DistributedResult solve(
      Sample sample, Function0<MatrixFunction> fn, DistributedOptions options, Complex... times) {
    return times.length == 0
        ? DistributedFunction.solve(sample.matrix(spark), sample.vector(spark), fn, options)
        : DistributedFunction.atTimes(
            sample.matrix(spark), sample.vector(spark), fn, times, options);
  }

  /** The result has converged, and is right for each time. */
  static void assertRight(Sample sample, DistributedResult result, Complex[]... exact) {
    assertTrue(result.converged(), result.message());
    assertEquals(exact.length, result.count());
    for (int k = 0; k < exact.length; k++) {
      double error = Sample.relativeError(exact[k], sample.collect(result.value(k)));
      assertTrue(error <= TOLERANCE, "error " + error + " at time " + k);
    }
  }

  static void assertFails(CFMatrixException.Kind kind, String part, Executable call) {
    CFMatrixException failure = assertThrows(CFMatrixException.class, call);
    assertEquals(kind, failure.kind(), failure.getMessage());
    assertTrue(failure.getMessage().contains(part), failure.getMessage());
  }
}
