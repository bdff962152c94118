package org.cfmatrix.spark.route;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function0;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.FunctionAccess;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Method;
import org.cfmatrix.Options;
import org.cfmatrix.PreparedFunction;
import org.cfmatrix.Result;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.spark.matrix.OwnRows;
import org.cfmatrix.spark.matrix.Partitioned;
import org.cfmatrix.spark.matrix.Slice;
import org.cfmatrix.spark.matrix.Storage;
import org.cfmatrix.spark.recurrence.BlockVector;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/** Runs the local library, with all its routes, on the executor that has the only block. */
public final class OneTask {
  private OneTask() {}

  /** A failure travels as a value, or Spark would run the task four times and then wrap it. */
  private static final class Outcome implements Serializable {
    private static final long serialVersionUID = 1;

    private final Slice columns;
    private final Report report;
    private final CFMatrixException.@Nullable Kind failure;

    Outcome(Slice columns, Report report, CFMatrixException.@Nullable Kind failure) {
      this.columns = columns;
      this.report = report;
      this.failure = failure;
    }

    Outcome withoutColumns() {
      return new Outcome(new Slice(Collections.emptyList(), columns.sums), report, failure);
    }
  }

  public static Answer solve(Partitioned parts, Call call, Storage storage) {
    Function0<MatrixFunction> fn = call.factory;
    Complex[] times = call.times.toArray(new Complex[0]);
    double tolerance = call.tolerance;
    int limit = call.maxIterations;
    JavaRDD<Outcome> saved =
        storage.checkpoint(parts.rows.map(own -> run(own, fn.call(), times, tolerance, limit)));
    Outcome outcome = saved.map(Outcome::withoutColumns).collect().get(0);
    Report report = outcome.report;
    if (outcome.failure != null) {
      throw new CFMatrixException(outcome.failure, report.message);
    }
    call.progress.progress(Method.KRYLOV, (int) report.products, Math.min(1, report.error));
    JavaRDD<Slice> slices = saved.map(all -> all.columns);
    double[] sums = outcome.columns.sums;
    List<Approximation> columns = new ArrayList<>();
    for (int i = 0; i < times.length; i++) {
      BlockVector y = new BlockVector(saved, slices, i, sums[2 * i], sums[2 * i + 1] != 0);
      columns.add(new Approximation(y, 0, 0, Obstacle.ROUNDING, report.route));
    }
    return new Answer(parts.saveLabels(storage), columns, report, 0);
  }

  private static Outcome run(
      OwnRows own, MatrixFunction fn, Complex[] times, double tolerance, int limit) {
    Options options =
        Options.defaults().withTolerance(tolerance).withThreads(TaskContext.get().cpus());
    try {
      own.requireFinite();
      Compressed a = own.rows().transpose();
      PreparedFunction prepared =
          CFMatrixFunction.prepare(
              SquareMatrix.adoptColumns(a.size, a.starts, a.indices, a.re, a.im),
              fn,
              limit > 0 ? options.withMaxIterations(limit) : options);
      Vec v = own.vector();
      Columns given =
          Columns.of(new double[][] {v.re()}, v.isComplex() ? new double[][] {v.part(1)} : null);
      List<Result> results = new ArrayList<>();
      for (List<Complex> group :
          Call.sharingSingularities(FunctionAccess.scalar(fn), Arrays.asList(times))) {
        results.add(FunctionAccess.atTimes(prepared, given, group));
      }
      return summarize(results);
    } catch (CFMatrixException e) {
      if (e.kind() == CFMatrixException.Kind.INTERRUPTED) {
        throw e;
      }
      String message = String.valueOf(e.getMessage());
      return new Outcome(
          new Slice(Collections.emptyList()), new Report(0, "", 0, message), e.kind());
    }
  }

  /** The sums are, for each column, its largest entry and whether it is complex. */
  private static Outcome summarize(List<Result> results) {
    List<Vec> vectors = new ArrayList<>();
    for (Result result : results) {
      Columns y = result.value();
      for (int j = 0; j < y.count(); j++) {
        vectors.add(Vec.wrap(y.real(j), y.isReal() ? null : y.imaginary(j)));
      }
    }
    double[] sums =
        vectors.stream()
            .flatMapToDouble(y -> DoubleStream.of(y.largest(), y.isComplex() ? 1 : 0))
            .toArray();
    Result worst = Collections.max(results, Comparator.comparingDouble(Result::errorEstimate));
    long products = results.stream().mapToLong(Result::products).sum();
    return new Outcome(
        new Slice(vectors, sums),
        new Report(worst.errorEstimate(), worst.route(), products, worst.message()),
        null);
  }
}
