package org.cfmatrix.spark.route;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaRDD;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.Method;
import org.cfmatrix.Options;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spark.matrix.BlockBalancing;
import org.cfmatrix.spark.matrix.BlockMatrix;
import org.cfmatrix.spark.matrix.Partitioned;
import org.cfmatrix.spark.matrix.Storage;
import org.cfmatrix.spark.matrix.Survey;
import org.cfmatrix.spark.recurrence.BlockVector;

/** Solves for a matrix in several blocks, in its balanced form if it is badly scaled. */
public final class BlockSolver {
  private static final double FINEST_TOLERANCE = 4 * Scalars.EPSILON;

  /** The share of the tolerance that a balanced problem aims at. */
  private static final double BALANCED_SHARE = 0.25;

  private final Call call;
  private final Work work;
  private final Storage storage;
  private final BlockVector v;

  /** The recurrences run on v over 2 to this power. */
  private final int exponent;

  private final double tolerance;
  private final Map<Complex, Approximation> found = new HashMap<>();

  /** The times that another attempt may serve better. */
  private final List<Complex> open = new ArrayList<>();

  private BlockSolver(BlockMatrix matrix, Call call, Work work) {
    this.call = call;
    this.work = work;
    storage = matrix.storage;
    tolerance = Math.max(call.tolerance, FINEST_TOLERANCE);
    exponent = Scalars.scalingExponent(matrix.survey.largestOfVector());
    v = BlockVector.start(matrix, exponent);
  }

  public static Answer solve(Partitioned parts, Call call, Storage storage) {
    Survey survey = parts.survey();
    if (!survey.isHermitian() && !call.isExp()) {
      throw CFMatrixException.invalidInput(
          String.format(
              Locale.ROOT,
              "fn is %s, but A is not Hermitian: its skew part has %.2g of its norm. Across executors"
                  + " only exp takes such a matrix. Give both triangles of a Hermitian A, or, if A fits"
                  + " one executor, set Partitions to 1.",
              call.function,
              survey.skew()));
    }
    JavaRDD<long[]> labels = parts.saveLabels(storage);
    double longest = call.times.stream().mapToDouble(Complex::abs).max().orElse(0);
    BlockBalancing balancing = BlockBalancing.of(parts, survey, 1 / longest, storage);
    BlockMatrix matrix =
        balancing == null
            ? new BlockMatrix(parts, survey, storage)
            : new BlockMatrix(balancing.parts, balancing.survey, storage);
    try (Threads threads = new Threads(1)) {
      Work work =
          new Work(
              threads,
              call.maxIterations,
              (name, steps, error) -> call.progress.progress(Method.KRYLOV, steps, error));
      BlockSolver solver = new BlockSolver(matrix, call, work);
      solver.solveTrivialTimes();
      if (balancing == null) {
        solver.solveAsGiven(matrix);
      } else {
        solver.solveBalanced(matrix, balancing);
        // D may magnify the error, so the slower way can be the more accurate.
        if (!solver.open.isEmpty()) {
          storage.cache(parts.rows);
          solver.solveAsGiven(new BlockMatrix(parts, survey, storage));
        }
      }
      List<Approximation> columns = solver.columns();
      return new Answer(labels, columns, Report.of(columns, call.tolerance, work), matrix.depth);
    }
  }

  private void solveTrivialTimes() {
    for (Complex time : new LinkedHashSet<>(call.times)) {
      if (v.norm == 0 || Scalars.isZero(time)) {
        found.put(time, multipleOfV(v.norm == 0 ? Complex.ZERO : valueAtZero()));
      } else {
        open.add(time);
      }
    }
  }

  private void solveAsGiven(BlockMatrix matrix) {
    attempt(matrix, v, new Units(null, storage), tolerance);
  }

  /**
   * Computes D f(B) inv(D) v. How much D magnifies the relative error depends on the result, so it
   * is guessed from v, and a second attempt follows if the guess was too low.
   */
  private void solveBalanced(BlockMatrix matrix, BlockBalancing balancing) {
    Units units = new Units(balancing, storage);
    BlockVector start = units.toBalanced(v);
    double aim = aimFor(units);
    attempt(matrix, start, units, aim);
    if (aimFor(units) < aim / 2) {
      attempt(matrix, start, units, aimFor(units));
    }
  }

  private double aimFor(Units units) {
    return Math.max(FINEST_TOLERANCE, BALANCED_SHARE * tolerance / units.magnification());
  }

  private void attempt(BlockMatrix matrix, BlockVector start, Units units, double aim) {
    new Recurrences(matrix, call, work, start, exponent, aim)
        .solve(open, units)
        .forEach(this::offer);
  }

  private void offer(Complex time, Approximation y) {
    found.merge(time, y, Approximation::better);
    if (y.relativeError() <= tolerance || y.obstacle == Obstacle.ITERATIONS) {
      open.remove(time);
    }
  }

  private List<Approximation> columns() {
    found.replaceAll((time, y) -> y.inRange());
    return call.times.stream().map(found::get).collect(Collectors.toList());
  }

  /** The local library knows where f(0) is defined. */
  private Complex valueAtZero() {
    SquareMatrix zero = SquareMatrix.adoptColumns(1, new int[2], new int[0], new double[0], null);
    Columns y =
        CFMatrixFunction.solve(
                zero, Columns.of(new double[] {1}), call.function, Options.defaults())
            .value();
    return Complex.ofCartesian(y.real(0)[0], y.imaginary(0)[0]);
  }

  private Approximation multipleOfV(Complex factor) {
    BlockVector y = v.times(factor).saved(storage);
    return new Approximation(y, 0, Scalars.EPSILON * y.norm, Obstacle.ROUNDING, Solution.SCALAR)
        .timesPowerOfTwo(exponent);
  }
}
