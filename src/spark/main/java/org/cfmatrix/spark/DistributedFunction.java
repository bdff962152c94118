package org.cfmatrix.spark;

import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.runtime.Checks;
import org.cfmatrix.spark.matrix.Partitioned;
import org.cfmatrix.spark.matrix.Storage;
import org.cfmatrix.spark.route.Answer;
import org.cfmatrix.spark.route.BlockSolver;
import org.cfmatrix.spark.route.Call;
import org.cfmatrix.spark.route.OneTask;

/**
 * Computes f(A)v for one matrix that is spread over the executors: any function of a Hermitian A,
 * and exp of any A.
 *
 * <pre>{@code
 * try (DistributedResult y = DistributedFunction.solve(
 *     a, v, () -> MatrixFunction.named("invsqrt"), DistributedOptions.defaults())) {
 *   y.value().write().parquet("y.parquet");
 * }
 * }</pre>
 *
 * <p>A has the columns {@code row}, {@code column} and {@code value}, v has {@code row} and {@code
 * value}, and either may have {@code imaginary}. Indices are 64-bit labels, which need not start
 * anywhere or follow each other. Duplicates are added up, and absent entries are zero. The datasets
 * are read two or three times, and have to give the same entries each time.
 *
 * <p>The function comes from a serializable lambda, since an executor may have to make it. Bad
 * input throws {@link CFMatrixException}; a missed tolerance is reported in the result.
 */
public final class DistributedFunction {
  /** So many times a call starts, if executors die with all copies of its state. */
  private static final int MOST_ATTEMPTS = 3;

  private DistributedFunction() {}

  /** Computes f(A)v. */
  public static DistributedResult solve(
      Dataset<Row> a, Dataset<Row> v, Function0<MatrixFunction> fn, DistributedOptions options) {
    return atTimes(a, v, fn, new Complex[] {Complex.ONE}, options);
  }

  /** Computes f(t A)v for times in any order, which share their products. */
  public static DistributedResult atTimes(
      Dataset<Row> a,
      Dataset<Row> v,
      Function0<MatrixFunction> fn,
      Complex[] times,
      DistributedOptions options) {
    Checks.present(options, "options");
    Call call = new Call(fn, times, options.tolerance, options.maxIterations, options.progress);
    for (int attempt = 1; ; attempt++) {
      try {
        return attempt(a, v, call, options.partitions);
      } catch (Exception e) {
        // Spark throws checked exceptions without declaring them.
        if (attempt == MOST_ATTEMPTS || !Storage.lostCheckpoint(e)) {
          throw e;
        }
      }
    }
  }

  private static DistributedResult attempt(
      Dataset<Row> a, Dataset<Row> v, Call call, int partitions) {
    try (Storage storage = new Storage()) {
      Partitioned parts = new Partitioned(a, v, partitions, storage);
      Answer answer =
          parts.count() == 1
              ? OneTask.solve(parts, call, storage)
              : BlockSolver.solve(parts, call, storage);
      return new DistributedResult(a.sparkSession(), answer, storage.handOver(answer.rdds()));
    }
  }
}
